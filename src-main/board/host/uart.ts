import type { Uart } from '../core/index.ts';

const BUFFER_BYTES = 1 << 16;

/** Values of `uart_mode`. */
export const UART_MODES = { none: 0, console: 2, midi: 3 };

/** With nothing at its far end it has a loopback plug: TXD to RXD, RTS to CTS, and DTR to DSR. Bytes take no time. */
export class SerialPort implements Uart {
  mode = UART_MODES.none;
  speed = 115_200;
  /** `Pins.uartLines`. */
  lines = 3;
  waiting: number[] = [];
  readonly #farEnd?: (byte: number) => void;

  constructor(farEnd?: (byte: number) => void) {
    this.#farEnd = farEnd;
  }

  get isClearToSend(): boolean {
    return this.#farEnd !== undefined || ((this.lines & 1) !== 0 && this.waiting.length < BUFFER_BYTES);
  }

  get isReady(): boolean {
    return this.#farEnd !== undefined || (this.lines & 2) !== 0;
  }

  send(byte: number): void {
    if (this.#farEnd) this.#farEnd(byte & 0xff);
    else this.arrive(byte);
  }

  /** A byte that finds no room is lost, as in any overrun. */
  arrive(byte: number): void {
    if (this.waiting.length < BUFFER_BYTES) this.waiting.push(byte & 0xff);
  }

  receive(): number | undefined {
    // A far end waits while RTS is low.
    return this.#farEnd && !(this.lines & 1) ? undefined : this.waiting.shift();
  }
}
