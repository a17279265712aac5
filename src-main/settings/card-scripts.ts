import * as v from 'valibot';

import { text } from './fields.ts';

const partitions = v.optional(v.looseObject({ system: text(), user: text() }), {});

/** The folders that a card script sees. An empty one is not set. */
export const CardScriptsSchema = v.looseObject({
  /** The card last chosen in the app. */
  card: text(),
  sysmmc: partitions,
  emummc: partitions,
});
