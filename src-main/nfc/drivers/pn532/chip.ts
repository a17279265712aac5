import type { Port } from '../serial/port.ts';
import { ACK, commandFrame, type Frame, Frames, NACK } from './frames.ts';

export const BAUD_RATE = 115_200;

export const COMMANDS = {
  getFirmwareVersion: 0x02,
  setParameters: 0x12,
  samConfiguration: 0x14,
  rfConfiguration: 0x32,
  inDataExchange: 0x40,
  inCommunicateThru: 0x42,
  inListPassiveTarget: 0x4a,
};

/** A sleeping chip wakes at 0x55, and the zeros give it time to. */
const WAKE_UP = Buffer.concat([Buffer.from([0x55, 0x55]), Buffer.alloc(14)]);
const PN532 = 0x32;
const TRIES = 3;
const ACK_TIMEOUT_MS = 400;
const ANSWER_TIMEOUT_MS = 1000;

/** The chip does not answer, or not as a PN532 would. */
export class ChipSilent extends Error {}

/** Commands and their answers, over a line that may lose or garble either. One at a time. */
export class Chip {
  readonly #port: Port;
  readonly #frames = new Frames();
  #received: Frame[] = [];
  #wake?: () => void;
  /** Something was sent twice, so a second answer may be on its way. */
  #mayEcho = false;

  constructor(port: Port) {
    this.#port = port;
    port.onData = (bytes) => {
      const frames = this.#frames.push(bytes);
      if (frames.length === 0) return;
      this.#received = [...this.#received, ...frames].slice(-16);
      this.#wake?.();
    };
    port.signal.addEventListener('abort', () => this.#wake?.());
  }

  /** Wakes it, makes sure of what it is, and sets it up to look for tags. */
  async greet(): Promise<void> {
    // It starts in a low-power mode, which only this command ends: normal mode, with no SAM.
    await this.#exchange([COMMANDS.samConfiguration, 0x01, 0x00], WAKE_UP);
    if ((await this.ask(COMMANDS.getFirmwareVersion))[0] !== PN532) throw new ChipSilent();
    // No automatic RATS: a bank card is asked for nothing but its ID.
    await this.ask(COMMANDS.setParameters, 0x00);
    // Left alone, it would look for a tag for ever. The last number is the retries of that.
    await this.ask(COMMANDS.rfConfiguration, 0x05, 0xff, 0x01, 0x02);
  }

  async ask(...command: number[]): Promise<Buffer> {
    // Answers carry no number, so a late one could pass for the next block's. This one is unlike any, and comes after.
    if (this.#mayEcho) await this.#exchange([COMMANDS.getFirmwareVersion]);
    this.#mayEcho = false;
    return this.#exchange(command);
  }

  async #exchange(command: number[], before = Buffer.alloc(0)): Promise<Buffer> {
    let isTaken = false;
    for (let tries = 0; tries < TRIES && !this.#port.signal.aborted; tries++) {
      this.#mayEcho ||= tries > 0;
      this.#received = [];
      this.#frames.drop();
      // A command that was taken is not run again: NACK asks for its answer once more.
      this.#port.write(isTaken ? NACK : Buffer.concat([before, commandFrame(command)]));

      const sent = performance.now();
      for (let frame; (frame = await this.#next(sent + (isTaken ? ANSWER_TIMEOUT_MS : ACK_TIMEOUT_MS)));) {
        if (frame.kind === 'answer' && frame.data[0] === command[0]! + 1) return frame.data.subarray(1);
        if (frame.kind === 'ack') isTaken = true;
        if (frame.kind === 'error') throw new ChipSilent();
        if (frame.kind === 'damaged' && isTaken) break;
      }
    }
    // From the host, ACK ends whatever the chip is busy with.
    if (isTaken) this.#port.write(ACK);
    throw new ChipSilent();
  }

  async #next(deadline: number): Promise<Frame | undefined> {
    const left = deadline - performance.now();
    if (this.#received.length === 0 && left > 0 && !this.#port.signal.aborted) {
      let timer: NodeJS.Timeout | undefined;
      await new Promise<void>((resolve) => (timer = setTimeout((this.#wake = resolve), left)));
      clearTimeout(timer);
    }
    return this.#received.shift();
  }
}
