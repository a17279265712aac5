import * as v from 'valibot';

import { Text } from './fields.ts';

/** The emulated board's settings. Each core's own options are kept by the board. */
export const BoardSchema = v.looseObject({
  /** No debug keys, overlay or panel. */
  release: v.optional(v.boolean(), false),
  /** Whether a ROM is loaded again when its file changes. */
  reload: v.optional(v.boolean(), true),
  /** The lesson that a ROM runs on, by its path: its contents change with every build. */
  lessons: v.optional(v.record(Text, v.pipe(v.string(), v.maxLength(20))), {}),
});
