import type { Ethernet } from '../core/index.ts';
import { ARP_TYPE, BROADCAST, ETHERNET_HEADER } from './packets.ts';

/** Locally administered, so it is no maker's. */
export const BOARD_MAC = 0x02_00_00_5a_80_02;
/** What the chip's receive buffer holds. */
export const MAX_FRAME_BYTES = 510;
export const MAX_WAITING_FRAMES = 32;

/** The USB adapter as a core sees it: behind the I/O controller's filter. */
export class Adapter implements Ethernet {
  readonly mac = Buffer.alloc(6);
  readonly send: (frame: Uint8Array) => void;
  readonly #waiting: Uint8Array[] = [];

  constructor(toWire: (frame: Uint8Array) => void) {
    this.mac.writeUIntBE(BOARD_MAC, 0, 6);
    this.send = toWire;
  }

  receive(): Uint8Array | undefined {
    return this.#waiting.shift();
  }

  /** Takes a frame from the wire. The oldest gives way, because a program that starts late has no use for it. */
  deliver(frame: Uint8Array): void {
    if (frame.length < ETHERNET_HEADER || frame.length > MAX_FRAME_BYTES) return;
    const header = Buffer.from(frame.buffer, frame.byteOffset, ETHERNET_HEADER);
    const to = header.readUIntBE(0, 6);
    if (to !== BOARD_MAC && !(to === BROADCAST && header.readUInt16BE(12) === ARP_TYPE)) return;
    if (this.#waiting.push(frame) > MAX_WAITING_FRAMES) this.#waiting.shift();
  }
}
