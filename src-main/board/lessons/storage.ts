// Lessons 7a, 7b and 7c: three ways to the same card.

import { BitBangPort } from '../chips/bit-bang-port.ts';
import { BlockIo } from '../chips/block-io.ts';
import { SdCard } from '../chips/sd-card.ts';
import { SpiMaster } from '../chips/spi-master.ts';
import type { BlockDevice, Pins } from '../core/index.ts';
import { socLesson, type Wiring } from './soc.ts';

interface Drive {
  wasUsed: boolean;
  insert(device: BlockDevice | undefined): void;
}

/** Drive 0, with the disk LED lit for each frame in which a sector moved. */
function slot(drive: Drive): Required<Pick<Wiring, 'pins' | 'mount' | 'endFrame'>> {
  const pins: Pins = { ledDisk: 0 };
  return {
    pins,
    mount(number, device) {
      if (number === 0) drive.insert(device);
    },
    endFrame() {
      pins.ledDisk = drive.wasUsed ? 1 : 0;
      drive.wasUsed = false;
    },
  };
}

/** The last command, and the two lowest bytes of its argument. */
const cardView = (card: SdCard, index: number): number => [card.command, card.argument >> 8, card.argument][index] ?? 0;

/** The card behind the SPI master, on ports 0 and 1. */
export function spiCard(): Required<
  Pick<Wiring, 'pins' | 'mount' | 'endFrame' | 'parts' | 'ports' | 'reset' | 'debugView'>
> {
  const card = new SdCard();
  const spi = new SpiMaster(card);
  return {
    ...slot(card),
    parts: { card, spi },
    ports: [{ address: 0, mask: 0xfe, read: () => spi.read(), write: (register, value) => spi.write(register, value) }],
    reset() {
      spi.reset();
      card.reset();
    },
    debugView: (index) => cardView(card, index),
  };
}

export const LESSON_7A = socLesson({
  id: '7a',
  title: 'SD card',
  drives: 1,
  wire() {
    const card = new SdCard();
    const port = new BitBangPort(card);
    return {
      ...slot(card),
      interrupt: 'vsync',
      parts: { card, port },
      ports: [{ address: 0, mask: 0, read: () => port.read(), write: (_, value) => port.write(value) }],
      reset() {
        port.reset();
        card.reset();
      },
      debugView: (index) => cardView(card, index),
    };
  },
});

export const LESSON_7B = socLesson({
  id: '7b',
  title: 'Hardware SPI',
  drives: 1,
  wire: () => ({ ...spiCard(), interrupt: 'vsync' }),
});

export const LESSON_7C = socLesson({
  id: '7c',
  title: 'Simple block I/O',
  drives: 1,
  wire() {
    const blocks = new BlockIo();
    return {
      ...slot(blocks),
      interrupt: 'vsync',
      parts: { blocks },
      ports: [
        {
          address: 0,
          mask: 0xf8,
          read: (register) => blocks.read(register),
          write: (register, value) => blocks.write(register, value),
        },
      ],
      debugView: (index) => blocks.sectorNumber[index] ?? 0,
    };
  },
});
