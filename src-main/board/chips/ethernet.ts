// Lesson 10's Ethernet chip: a buffer each way between the Z80 and the I/O controller's adapter.
//
// Pins: A4 to A0, D7 to D0, RD, WR, RESET, and the link to the I/O controller. It raises no interrupt.
//
// port      read                                                 write
// 00        bit 7: has a MAC, 1: sending, 0: a frame is waiting  bit 0: send, bit 1: free the receive buffer
// 01        received length, bit 8; rewinds the receive buffer   length to send, high; rewinds the send buffer
// 02        received length, low                                 length to send, low; rewinds the send buffer
// 03        the next received byte                               the next byte to send
// 10 to 15  the MAC address, last byte first
//
// Not emulated: the time that the I/O controller takes. A frame leaves at once, so "sending" stays set only while
// no adapter is plugged in, and the next frame arrives when the status is read.

import type { Ethernet } from '../core/index.ts';

const BUFFER_BYTES = 512;
const WRAP = BUFFER_BYTES - 1;
const MAX_ETHERNET_FRAME_BYTES = 1514;

export class EthernetChip {
  readonly received = new Uint8Array(BUFFER_BYTES);
  /** One more than the frame's length, because the I/O controller adds a byte. 0 while the buffer is free. */
  receivedCount = 0;
  readAt = 0;
  readonly toSend = new Uint8Array(BUFFER_BYTES);
  sendLength = 0;
  writeAt = 0;
  isSending = false;
  readonly #adapter: () => Ethernet | undefined;

  constructor(adapter: () => Ethernet | undefined) {
    this.#adapter = adapter;
  }

  /** As on the real board, a frame that was waiting outlasts a reset. */
  reset(): void {
    this.sendLength = 0;
  }

  read(port: number): number {
    const register = port & 0x1f;
    switch (register) {
      case 0:
        return this.#status();
      case 1:
        this.readAt = 0;
        return ((this.receivedCount - 1) & WRAP) >> 8;
      case 2:
        return (this.receivedCount - 1) & 0xff;
      case 3: {
        const byte = this.received[this.readAt]!;
        this.readAt = (this.readAt + 1) & WRAP;
        return byte;
      }
      default:
        return register >= 0x10 && register <= 0x15 ? (this.#adapter()?.mac[0x15 - register] ?? 0) : 0;
    }
  }

  write(port: number, value: number): void {
    switch (port & 0x1f) {
      case 0:
        if (value & 2) this.receivedCount = 0;
        if (value & 1) this.#send();
        break;
      case 1:
        this.sendLength = (value << 8) | (this.sendLength & 0xff);
        this.writeAt = 0;
        break;
      case 2:
        this.sendLength = (this.sendLength & 0xff00) | value;
        this.writeAt = 0;
        break;
      case 3:
        this.toSend[this.writeAt] = value;
        this.writeAt = (this.writeAt + 1) & WRAP;
    }
  }

  #status(): number {
    const adapter = this.#adapter();
    if (!adapter) return (this.isSending ? 2 : 0) | (this.receivedCount ? 1 : 0);
    if (this.isSending) this.#send();
    const frame = this.receivedCount ? undefined : adapter.receive();
    if (frame) {
      for (let at = 0; at <= frame.length; at++) this.received[at & WRAP] = frame[at] ?? 0;
      this.receivedCount = (frame.length + 1) & WRAP;
    }
    return this.receivedCount ? 0x81 : 0x80;
  }

  #send(): void {
    const adapter = this.#adapter();
    this.isSending = !adapter;
    if (!adapter || this.sendLength > MAX_ETHERNET_FRAME_BYTES) return;
    const frame = new Uint8Array(this.sendLength);
    for (let at = 0; at < frame.length; at++) frame[at] = this.toSend[at & WRAP]!;
    adapter.send(frame);
  }
}
