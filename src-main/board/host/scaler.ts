import type { Memory, Video } from '../core/index.ts';
import { applyGamma, darkenLines, decodeYpbpr, rotate } from './filters.ts';
import { drawFramebuffer, OPAQUE } from './framebuffer.ts';
import type { Picture } from './model.ts';

const IS_SIZE = 1 << 12;

/** Makes a picture of a core's video pins. If nothing has to be done to them, its pixels are the core's own. */
export class Scaler {
  gamma?: Uint8Array;
  /** What a `VIDEO_ARY` of 0 means with a `VIDEO_ARX` of 1 and of 2. */
  customAspects: readonly (number | undefined)[] = [];
  readonly #ddr: Memory;
  readonly #buffers = new Map<string, Uint32Array>();
  #frozen?: Picture;

  constructor(ddr: Memory) {
    this.#ddr = ddr;
  }

  /** The frame in which `isFrozen` rises is the one that stays. */
  show(video: Video): Picture {
    if (!video.isFrozen) this.#frozen = undefined;
    if (this.#frozen) return this.#frozen;
    const picture = { ...this.#draw(video), ...this.#shape(video) };
    if (video.isFrozen) return (this.#frozen = { ...picture, pixels: picture.pixels.slice() });
    return picture;
  }

  /** Drops the frozen picture and the other field, which belong to another moment once a state is loaded. */
  forget(): void {
    this.#frozen = undefined;
    this.#buffers.delete('woven');
  }

  #draw(video: Video): Pick<Picture, 'width' | 'height' | 'pixels'> {
    const { framebuffer, field, rotation } = video;
    const { width } = framebuffer ?? video;
    let { height } = framebuffer ?? video;
    let pixels = video.pixels.length > width * height ? video.pixels.subarray(0, width * height) : video.pixels;
    const filter = (apply: (from: Uint32Array, into: Uint32Array) => void, name = 'filtered'): void => {
      const into = this.#buffer(name, width * height);
      apply(pixels, into);
      pixels = into;
    };

    if (framebuffer) filter((_, into) => drawFramebuffer(framebuffer, this.#ddr, into));
    else if (video.encoding === 'ypbpr') filter(decodeYpbpr);
    if (this.gamma) filter((from, into) => applyGamma(from, into, this.gamma!));
    if (!framebuffer && field !== undefined) {
      height *= 2;
      filter((from, into) => {
        for (let at = 0; at < from.length; at += width) into.set(from.subarray(at, at + width), 2 * at + field * width);
      }, 'woven');
    }
    if (video.scanlines) filter((from, into) => darkenLines(from, into, width, video.scanlines), 'lined');
    if (rotation) filter((from, into) => rotate(from, into, width, height, rotation), 'rotated');
    return rotation % 180 ? { width: height, height: width, pixels } : { width, height, pixels };
  }

  #shape({ aspect: { x, y }, rotation }: Video): Pick<Picture, 'aspect' | 'size'> {
    if (!((x | y) & IS_SIZE)) {
      const aspect = y ? x / y : (this.customAspects[x - 1] ?? 0);
      return { aspect: aspect && rotation % 180 ? 1 / aspect : aspect };
    }
    const width = x & 0xfff;
    const height = y & 0xfff;
    return width && height ? { aspect: width / height, size: { width, height } } : { aspect: 0 };
  }

  #buffer(name: string, length: number): Uint32Array {
    let buffer = this.#buffers.get(name);
    if (buffer?.length !== length) this.#buffers.set(name, (buffer = new Uint32Array(length).fill(OPAQUE)));
    return buffer;
  }
}
