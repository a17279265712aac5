import type { Uart } from '../core/index.ts';

const GREETING = 'Hello from the test core\r\n';

/** Keeps what the UART brings, and sends it back or greets while the other end is ready. */
export class Serial {
  sent = 0;
  received = 0;
  /** The last bytes that came, oldest first. */
  readonly last = new Uint8Array(32).fill(32);
  /** How much of the greeting has gone. */
  greeted = GREETING.length;
  readonly #uart: Uart;

  constructor(uart: Uart) {
    this.#uart = uart;
  }

  greet(): void {
    this.greeted = 0;
  }

  run(isEchoing: boolean): void {
    const uart = this.#uart;
    // Ten bits to a byte, and 60 frames to a second.
    for (let room = Math.max(1, Math.floor(uart.speed / 600)); room > 0; room--) {
      if (uart.isClearToSend && this.greeted < GREETING.length) this.#send(GREETING.charCodeAt(this.greeted++));
      const byte = uart.receive();
      if (byte === undefined) continue;
      this.received++;
      this.last.copyWithin(0, 1)[this.last.length - 1] = byte;
      if (isEchoing && uart.isClearToSend) this.#send(byte);
    }
  }

  #send(byte: number): void {
    this.#uart.send(byte);
    this.sent++;
  }
}
