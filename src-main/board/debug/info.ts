// System info and target info: the bytes that the framework shows about itself. docs/board-debugging.md has the table.

import { bcd } from '../bytes.ts';
import type { Machine } from '../host/machine.ts';
import type { Meters } from './meters.ts';

/** The host plays a core's samples as they are. */
const UNITY_GAIN = 0x80;

/** The first is the highest. */
const byteOf = (...bits: unknown[]): number => bits.reduce<number>((byte, bit) => (byte << 1) | (bit ? 1 : 0), 0);

function frameCount(address: number, { frames }: Meters): number {
  return bcd([frames / 100, frames, frames / 10_000][address & 3] ?? 0);
}

function sound(address: number, { signals }: Machine, meters: Meters): number {
  if (address & 0x20) return UNITY_GAIN;
  if (address & 0x10) {
    const kilohertz = bcd(Math.round(meters.sampleRate / 1000));
    return [meters.activeChannels & signals.channels, signals.channels, kilohertz][address & 3] ?? 0;
  }
  // A bar of one bit for every 6 dB, from 48 dB below full scale.
  return (1 << Math.max(0, Math.min(8, 25 - Math.clz32(meters.loudness)))) - 1;
}

function loading(address: number, { signals: { layers, status } }: Machine, { transfers }: Meters): number {
  const [rom, cart, ram] = transfers;
  if ((address & 0x0c) === 0) return byteOf(layers & 1, layers & 2, layers & 4, layers & 8, 0, ram, cart, rom);
  const byte = (address & 0x0f) - 4;
  return byte < 3 ? Number((status >> BigInt(8 * byte)) & 0xffn) : 0;
}

function sdram(address: number, { core: { sdramAccesses } }: Machine): number {
  if (!sdramAccesses) return 0;
  const { active, blank } = sdramAccesses;
  const regions = [[active, blank], [active], [blank], []][(address >> 2) & 3]!;
  const counts = regions.flatMap((banks) => (address & 0x20 ? [...banks] : banks[address & 3]!));
  return (counts.reduce((sum, count) => sum + count, 0) >> (address & 0x10 ? 8 : 12)) & 0xff;
}

function controls(address: number, { core: { video, pins } }: Machine, { mouseWord, dial }: Meters): number {
  const { rotation } = video;
  // The dial's two wires count in Gray code.
  const wires = dial ^ (dial >> 1);
  return [
    byteOf(0, rotation === 270, 0, rotation % 180, wires & 2, wires & 1, pins.ledUser, rotation === 180),
    ((mouseWord & 0x10) << 3) | ((mouseWord >> 9) & 0x7f),
    ((mouseWord & 0x20) << 2) | ((mouseWord >> 17) & 0x7f),
    mouseWord & 0xff,
  ][(address >> 4) & 3]!;
}

export function systemInfo(address: number, machine: Machine, meters: Meters): number {
  if (address < 0x40) return frameCount(address, meters);
  if (address < 0x70) return sound(address, machine, meters);
  if (address < 0x80) return loading(address, machine, meters);
  return address < 0xc0 ? sdram(address, machine) : controls(address, machine, meters);
}

export function targetInfo({ definition, signals, core: { video } }: Machine): number {
  const { framebuffer, rotation, sync, isFrozen } = video;
  if (definition.platform === 'mister') {
    return (byteOf(framebuffer, framebuffer?.isBlank, isFrozen) << 5) | (framebuffer?.format ?? 0);
  }
  const { isOsdOpen, ypbpr, forcedScandoubler } = signals;
  return byteOf(isOsdOpen, 0, rotation === 90, rotation % 180, 0, sync === 'separate', ypbpr, !forcedScandoubler);
}
