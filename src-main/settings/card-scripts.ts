import * as v from 'valibot';

const folder = v.optional(v.pipe(v.string(), v.maxLength(4096)), '');
const partitions = v.optional(v.looseObject({ system: folder, user: folder }), {});

/** The folders that a card script sees. An empty one is not set. */
export const CardScriptsSchema = v.looseObject({
  /** The card last chosen in the app. */
  card: folder,
  sysmmc: partitions,
  emummc: partitions,
});
