const MIB = 2 ** 20;
const GIB = 2 ** 30;

/** Patches are held in memory. */
export const MAX_PATCH_BYTES = GIB;

/** VCDIFF builds its result a window at a time, in memory. xdelta3's default is 8 MiB. */
export const MAX_WINDOW_BYTES = 128 * MIB;
/** Enough for 16 GiB in xdelta3's smallest windows. */
export const MAX_WINDOWS = 2 ** 20;

/** Gives the size that a patched ROM may have at most. A few bytes of patch can ask for any amount of output. */
export const maxResultSize = (sourceSize: number): number => Math.min(2 * sourceSize + GIB, 128 * GIB);

export function checkLimit(what: string, size: number, limit: number): void {
  if (size <= limit) return;
  throw new Error(
    `${what} ${Math.ceil(size / MIB)} MiB, over the limit of ${Math.floor(limit / MIB)} MiB; ` +
      "if the patch is sound, apply it with its author's tool",
  );
}

export function checkResultSize(size: number, sourceSize = Infinity): void {
  checkLimit('the patched ROM would be', size, maxResultSize(sourceSize));
}
