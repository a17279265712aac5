// An SD card in SPI mode, which answers as the MiST's stand-in for one does.
//
// Pins:       CS, SCK, DI and DO in SPI mode 0, as `setPins` and `dataOut`; or a byte at a time, as `exchange`.
// Commands:   0 reset, 1 and 55 with 41 start, 8 voltage, 9 CSD, 10 CID, 16 block length, 17 read, 24 write, 58 OCR.
//             A reply comes after four idle bytes. Above 2 GiB the card is SDHC and counts blocks; below, bytes.
// Added:      the errors of a real card, for a block that lies past the end or cannot be read or written.
// Not:        checksums, which are ignored and sent as 0xffff; several blocks at once; the time that a card takes.

import type { BlockDevice } from '../core/index.ts';
import { cardIdentity, cardSpecifics, isHighCapacity } from './sd-registers.ts';

const BLOCK = 512;
const IDLE = 0xff;
const REPLY_DELAY = 4;
const DATA_TOKEN = 0xfe;
const ERROR_TOKEN = 0x01;
const WRITE_ACCEPTED = 0x05;
const WRITE_FAILED = 0x0d;

// R1, the first byte of every reply.
const READY = 0x00;
const STARTING = 0x01;
const ILLEGAL_COMMAND = 0x04;
const BAD_PARAMETER = 0x40;

// What the card does with the next byte that it gets.
const AWAIT_COMMAND = 0;
const TAKE_COMMAND = 1;
const SEND_BLOCK = 2;
const AWAIT_TOKEN = 3;
const TAKE_BLOCK = 4;

export class SdCard {
  phase = AWAIT_COMMAND;
  hasHadReset = false;
  command = 0;
  previousCommand = 0;
  argument = 0;
  /** How many bytes of a command or a block have come in. */
  taken = 0;
  /** A block to be written, and its checksum. */
  readonly block = new Uint8Array(BLOCK + 2);
  readonly reply = new Uint8Array(REPLY_DELAY + 3 + BLOCK);
  replyLength = 0;
  sent = 0;
  /** The bytes on their way out and in, and how many of their bits have passed. */
  outgoing = IDLE;
  incoming = 0;
  bits = 0;
  isSelected = false;
  clock = true;
  dataOut = true;
  /** Set by every read and write of a block, for whoever lights the disk LED to clear. */
  wasUsed = false;
  #device: BlockDevice | undefined;

  /** Undefined empties the slot. A new card has to be started again. */
  insert(device: BlockDevice | undefined): void {
    this.#device = device;
    this.reset();
  }

  /** As if the power had been off. */
  reset(): void {
    this.phase = AWAIT_COMMAND;
    this.hasHadReset = false;
    this.command = this.replyLength = this.sent = this.bits = 0;
    this.outgoing = IDLE;
    this.dataOut = true;
  }

  /** True is CS low. */
  select(isSelected: boolean): void {
    this.isSelected = isSelected;
    if (!isSelected) this.bits = 0;
  }

  setPins(isSelected: boolean, clock: boolean, dataIn: boolean): void {
    this.select(isSelected);
    const isEdge = clock !== this.clock;
    this.clock = clock;
    if (!isEdge || !isSelected) return;
    if (!clock) {
      this.dataOut = ((this.outgoing << this.bits) & 0x80) !== 0;
      return;
    }
    this.incoming = ((this.incoming << 1) | (dataIn ? 1 : 0)) & 0xff;
    this.bits = (this.bits + 1) & 7;
    if (this.bits === 0) this.exchange(this.incoming);
  }

  /** Eight clocks: takes a byte, and returns the one that the card sent meanwhile. */
  exchange(byte: number): number {
    if (!this.isSelected || !this.#device) return IDLE;
    const answer = this.outgoing;
    this.#take(byte, this.#device);
    this.outgoing = this.sent < this.replyLength ? this.reply[this.sent++]! : IDLE;
    return answer;
  }

  #take(byte: number, device: BlockDevice): void {
    switch (this.phase) {
      case AWAIT_COMMAND:
        if ((byte & 0xc0) !== 0x40) return;
        this.previousCommand = this.command;
        this.command = byte & 0x3f;
        this.taken = this.replyLength = 0;
        this.phase = TAKE_COMMAND;
        return;
      case TAKE_COMMAND:
        if (this.taken++ < 4) this.argument = ((this.argument << 8) | byte) >>> 0;
        else this.#obey(device);
        return;
      case SEND_BLOCK:
        if (this.sent === this.replyLength) this.phase = AWAIT_COMMAND;
        return;
      case AWAIT_TOKEN:
        this.taken = 0;
        if (byte === DATA_TOKEN) this.phase = TAKE_BLOCK;
        return;
      case TAKE_BLOCK:
        this.block[this.taken++] = byte;
        if (this.taken === this.block.length) this.#write(device);
    }
  }

  #obey(device: BlockDevice): void {
    this.phase = AWAIT_COMMAND;
    if (this.command === 0) this.hasHadReset = true;
    if (!this.hasHadReset) return this.#answer(ILLEGAL_COMMAND);
    switch (this.command) {
      case 0:
      case 55:
        return this.#answer(STARTING);
      case 1:
        return this.#answer(READY);
      case 8:
        return this.#answer(STARTING, 0, 0, 0x01, 0xaa);
      case 9:
        return this.#send(cardSpecifics(device));
      case 10:
        return this.#send(cardIdentity());
      case 16:
        return this.#answer(this.argument === BLOCK ? READY : BAD_PARAMETER);
      case 17:
      case 24:
        if ((this.#address(device) + 1) * BLOCK > device.size) return this.#answer(BAD_PARAMETER);
        if (this.command === 17) return this.#read(device);
        this.phase = AWAIT_TOKEN;
        return this.#answer(READY);
      case 41:
        return this.#answer(this.previousCommand === 55 ? READY : ILLEGAL_COMMAND);
      case 58:
        return this.#answer(READY, isHighCapacity(device) ? 0x40 : 0, 0, 0, 0);
      default:
        return this.#answer(ILLEGAL_COMMAND);
    }
  }

  #address(device: BlockDevice): number {
    return isHighCapacity(device) ? this.argument : this.argument >>> 9;
  }

  #read(device: BlockDevice): void {
    this.wasUsed = true;
    const data = this.block.subarray(0, BLOCK);
    if (device.read(this.#address(device), data)) this.#send(data);
    else this.#answer(READY, IDLE, ERROR_TOKEN);
  }

  #write(device: BlockDevice): void {
    this.wasUsed = true;
    const isWritten = device.write(this.#address(device), this.block.subarray(0, BLOCK));
    // The 0 is the card being busy, for one byte.
    this.reply.set([isWritten ? WRITE_ACCEPTED : WRITE_FAILED, 0]);
    this.replyLength = 2;
    this.sent = 0;
    this.phase = AWAIT_COMMAND;
  }

  #answer(...bytes: number[]): void {
    this.reply.fill(IDLE, 0, REPLY_DELAY).set(bytes, REPLY_DELAY);
    this.replyLength = REPLY_DELAY + bytes.length;
    this.sent = 0;
  }

  #send(data: Uint8Array): void {
    this.#answer(READY, IDLE, DATA_TOKEN);
    this.reply.set(data, this.replyLength);
    this.replyLength += data.length;
    this.phase = SEND_BLOCK;
  }
}
