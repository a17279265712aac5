// Lesson 8: a YM2149 beside the SD card, and an interrupt at the 50 Hz for which songs are written.

import { MAX_SAMPLES, SigmaDelta } from '../chips/sigma-delta.ts';
import { Ym2149 } from '../chips/ym2149.ts';
import type { Audio } from '../core/index.ts';
import { CPU_CLOCK, socLesson } from './soc.ts';
import { spiCard } from './storage.ts';

const YM_CLOCK = 2_000_000;
/** Where the chip's registers start in the debug view, above the card's values. */
const REGISTERS_VIEW = 0x10;

export const LESSON_8 = socLesson({
  id: '8',
  title: 'Audio',
  drives: 1,
  wire({ signals }, clock) {
    const card = spiCard();
    const sigmaDelta = new SigmaDelta(CPU_CLOCK);
    const ym = new Ym2149(sigmaDelta, CPU_CLOCK / YM_CLOCK);
    const samples = new Uint16Array(MAX_SAMPLES);
    const audio: Audio = { left: samples, right: samples, count: 0, isSigned: true, mix: 0, activeChannels: 0 };
    return {
      ...card,
      audio,
      interrupt: { hertz: 50 },
      parts: { ...card.parts, ym, sigmaDelta },
      ports: [
        ...card.ports,
        // With A0 high, BC1 is low: a read finds the chip off the bus.
        { address: 0x10, mask: 0xff, read: () => ym.read(), write: (_, value) => ym.select(value) },
        { address: 0x11, mask: 0xff, read: () => 0xff, write: (_, value) => ym.write(clock.cycles, value) },
      ],
      reset() {
        card.reset();
        ym.reset(clock.cycles);
      },
      beginFrame() {
        ym.listenTo(clock.cycles, signals.channels);
        ym.activeChannels = 0;
      },
      endFrame(seconds) {
        card.endFrame(seconds);
        ym.runTo(clock.cycles);
        audio.count = sigmaDelta.take(clock.cycles, samples);
        audio.activeChannels = ym.activeChannels;
      },
      debugView: (index) => ym.registers[index - REGISTERS_VIEW] ?? card.debugView(index),
    };
  },
});
