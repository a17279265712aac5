import { shallowRef } from 'vue';

import type { Argument } from '../../src-preload/contract.ts';
import { device } from '../input/index.ts';
import { call } from './api.ts';

export type PathKind = Argument<'choosePaths'>['kind'];

export interface Picking {
  wantsFile: boolean;
  title: string;
  answer(paths: string[]): void;
}

export const picking = shallowRef<Picking>();

/** Asks for paths with the system's dialog, or with our own for a pad. Empty when the user backs out. */
export function choosePaths(kind: PathKind, title: string): Promise<string[]> {
  if (device.value !== 'pad') return call('choosePaths', { kind, title });
  return new Promise((resolve) => {
    picking.value = {
      title,
      wantsFile: kind.startsWith('file'),
      answer(paths) {
        picking.value = undefined;
        resolve(paths);
      },
    };
  });
}
