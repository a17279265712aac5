/** A picture as the core left it in its own memory. It is good until the core next runs. */
export interface Frame {
  width: number;
  height: number;
  /** Pixels from one row to the next. */
  pitch: number;
  /** RGB565, or four bytes a pixel with red first. */
  memory: Uint16Array | Uint8Array;
  start: number;
}

const RGB565 = Uint32Array.from({ length: 1 << 16 }, (_, pixel) => {
  const red = pixel >> 11;
  const green = (pixel >> 5) & 63;
  const blue = pixel & 31;
  return (
    0xff000000 | (((blue << 3) | (blue >> 2)) << 16) | (((green << 2) | (green >> 4)) << 8) | (red << 3) | (red >> 2)
  );
});

/** Fills `target`, which has the frame's size, with opaque RGBA. */
export function convert({ width, height, pitch, memory, start }: Frame, target: Uint8ClampedArray): void {
  const pixels = new Uint32Array(target.buffer);
  const isWide = memory.BYTES_PER_ELEMENT === 1;
  const wide = new Uint32Array(memory.buffer);
  for (let y = 0, to = 0; y < height; y++) {
    const row = (isWide ? start / 4 : start) + y * pitch;
    if (isWide) for (let x = 0; x < width; x++) pixels[to++] = wide[row + x]! | 0xff000000;
    else for (let x = 0; x < width; x++) pixels[to++] = RGB565[memory[row + x]!]!;
  }
}
