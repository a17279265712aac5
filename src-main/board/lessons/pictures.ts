// Lessons 1 and 2: the VGA controller with no processor.

import { COLUMNS, FRAME_DOTS, Vga, VIDEO_BYTES } from '../chips/vga.ts';
import type { Core, CoreDefinition, Framework } from '../core/index.ts';

function stillPicture({ signals }: Framework, vga: Vga, hasScanlines: boolean): Core {
  const pins = { debugView: 0 };
  return {
    video: vga.video,
    pins,
    parts: { vga },
    run() {
      vga.beginFrame(hasScanlines, signals.layers);
      vga.drawTo(FRAME_DOTS);
      pins.debugView = signals.debugBus && vga.memory[signals.debugBus - 1]!;
    },
    restored: () => vga.refresh(),
  };
}

export const LESSON_1: CoreDefinition = {
  id: '1',
  title: 'VGA controller',
  platform: 'mist',
  config: '',
  create(framework) {
    const vga = new Vga();
    vga.load(Uint8Array.from({ length: VIDEO_BYTES }, (_, at) => ((at ^ (at / COLUMNS)) & 1 ? 0 : 0xff)));
    return stillPicture(framework, vga, false);
  },
};

export const LESSON_2: CoreDefinition = {
  id: '2',
  title: 'Video memory',
  platform: 'mist',
  config: '',
  romBytes: VIDEO_BYTES,
  needsRom: true,
  create(framework) {
    const vga = new Vga();
    return { ...stillPicture(framework, vga, true), download: ({ bytes }) => vga.load(bytes) };
  },
};
