import { watch } from 'vue';

import type { Result } from '../../../src-preload/contract.ts';
import { call } from '../../ui/api.ts';
import { type AsyncValue, asyncValue } from '../../ui/async-value.ts';

/** The room that a text takes on a tag, kept up to date. */
export function useSize(text: () => string): AsyncValue<Result<'tagSize'>> {
  const size = asyncValue(() => call('tagSize', text()));
  watch(text, size.refresh, { immediate: true });
  return size;
}
