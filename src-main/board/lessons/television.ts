// Lessons 11 and 12: a picture in PAL or NTSC, through the scandoubler and the YPbPr converter as mist.ini asks.

import { toPixel } from '../chips/dac.ts';
import { doubleScan } from '../chips/scandoubler.ts';
import { TvVideo } from '../chips/tv.ts';
import { COLUMNS, LAYERS, ROWS, VIDEO_BYTES } from '../chips/vga.ts';
import { toYpbpr } from '../chips/ypbpr.ts';
import { type Core, type CoreDefinition, PLAIN_VIDEO, type Signals, type Video } from '../core/index.ts';

const CONFIG = 'VID_TEST;;O1,Scanlines,On,Off;O2,Video Mode,NTSC,PAL';
const STATUS = { noScanlines: 2n, pal: 4n };
const WIDTH = 4 * COLUMNS;

const MODE = { pal: 1, doubled: 2, ypbpr: 4, scanlines: 8, visible: 16 };

const modeOf = ({ status, forcedScandoubler, ypbpr, layers }: Readonly<Signals>, hasConverter: boolean): number =>
  (status & STATUS.pal ? MODE.pal : 0) |
  (forcedScandoubler ? MODE.doubled : 0) |
  (ypbpr && hasConverter ? MODE.ypbpr : 0) |
  (!(status & STATUS.noScanlines) && layers & LAYERS.scanlines ? MODE.scanlines : 0) |
  (layers & LAYERS.bitmap ? MODE.visible : 0);

function draw(tv: TvVideo, mode: number, pixels: Uint32Array): Video {
  const source = tv.raster((mode & MODE.pal) !== 0, (mode & MODE.visible) !== 0);
  const raster = mode & MODE.doubled ? doubleScan(source, (mode & MODE.scanlines) !== 0) : source;
  const { timing, aspect, height } = raster;
  for (let at = 0; at < COLUMNS * height; at++) {
    const levels = raster.levelsAt(at % COLUMNS, Math.floor(at / COLUMNS));
    pixels.fill(toPixel(mode & MODE.ypbpr ? toYpbpr(levels) : levels), 4 * at, 4 * at + 4);
  }
  return {
    ...PLAIN_VIDEO,
    timing,
    width: WIDTH,
    height,
    pixels: pixels.subarray(0, WIDTH * height),
    encoding: mode & MODE.ypbpr ? 'ypbpr' : 'rgb',
    sync: mode & MODE.ypbpr || !(mode & MODE.doubled) ? 'composite' : 'separate',
    aspect,
  };
}

function television(signals: Readonly<Signals>, hasConverter: boolean): Core {
  const tv = new TvVideo();
  const output = { mode: modeOf(signals, hasConverter) };
  const pixels = new Uint32Array(WIDTH * 4 * ROWS);
  const video = draw(tv, output.mode, pixels);
  const redraw = (): void => void Object.assign(video, draw(tv, output.mode, pixels));
  const pins = { debugView: 0 };
  return {
    video,
    pins,
    parts: { tv, output },
    run() {
      const before = output.mode;
      output.mode = modeOf(signals, hasConverter);
      if (output.mode !== before) redraw();
      pins.debugView = signals.debugBus === 1 ? output.mode : 0;
    },
    restored: redraw,
    download({ bytes }) {
      tv.memory.fill(0).set(bytes.subarray(0, VIDEO_BYTES));
      redraw();
    },
  };
}

const lesson = (id: string, title: string, hasConverter: boolean): CoreDefinition => ({
  id,
  title,
  platform: 'mist',
  config: CONFIG,
  romBytes: VIDEO_BYTES,
  needsRom: true,
  create: ({ signals }) => television(signals, hasConverter),
});

export const LESSON_11 = lesson('11', 'TV video and the scandoubler', false);

export const LESSON_12 = lesson('12', 'YPbPr component video', true);
