import { startSerialPort } from './pty.ts';

const ACK = Buffer.from('0000ff00ff00', 'hex');
const SYNTAX_ERROR = Buffer.from('0000ff01ff7f8100', 'hex');
const OK = 0x00;
const TIMEOUT = 0x01;
const BAD_FORMAT = 0x13;
const WRONG_KEY = 0x14;
const NO_TARGET = 0x27;
const sum = (bytes) => bytes.reduce((total, byte) => total + byte, 0) & 0xff;

/** A frame from the chip, made apart from the product's code. */
export function answerFrame(data, isExtended = data.length > 254) {
  const body = [0xd5, ...data];
  const length = isExtended ? [body.length >> 8, body.length & 0xff] : [body.length];
  const head = [0, 0, 0xff, ...(isExtended ? [0xff, 0xff] : []), ...length, -sum(length) & 0xff];
  return Buffer.from([...head, ...body, -sum(body) & 0xff, 0]);
}

/** A PN532's commands (UM0701) on a tag from tags.ts. An ACR122U has one inside. */
export class SimulatedPn532 {
  tag;
  /** How many of the next polls find no tag, as at the edge of the field. */
  misses = 0;
  /** `idle`, `active`, or `mute`: a tag that has refused answers nothing until it is selected again. */
  #state = 'idle';
  #retries = 0xff;

  place(tag) {
    // A tag that left in the middle of a write is being put back.
    if (tag && !tag.isPresent) tag.isPresent = true;
    this.tag = tag;
    this.#state = 'idle';
  }

  get hasTag() {
    return Boolean(this.tag?.isPresent);
  }

  get isSelected() {
    return this.hasTag && this.#state === 'active';
  }

  select() {
    if (!this.hasTag) return false;
    this.tag.select();
    this.#state = 'active';
    return true;
  }

  /** The answer with its code; `undefined` for a syntax error, and `null` for none ever. */
  run([code, ...args]) {
    const data = this.#answer(code, args);
    return data && [code + 1, ...data];
  }

  #answer(code, args) {
    switch (code) {
      case 0x02:
        return [0x32, 0x01, 0x06, 0x07];
      case 0x12:
      case 0x14:
        return args.length > 0 ? [] : undefined;
      case 0x32:
        if (args[0] === 0x01 && !(args[1] & 1)) this.#state = 'idle';
        if (args[0] === 0x05) this.#retries = args[3];
        return [];
      case 0x4a: {
        if (args[0] < 1 || args[0] > 2) return undefined;
        if (!this.hasTag && this.#retries === 0xff) return null;
        // A tag that is selected already does not answer REQA.
        if (args[1] !== 0 || this.#state === 'active' || this.misses-- > 0 || !this.select()) {
          this.#state = 'idle';
          return [0];
        }
        const { atqa, sak, uid } = this.tag;
        return [1, 1, ...(typeof atqa === 'number' ? [atqa >> 8, atqa & 0xff] : atqa), sak, uid.length, ...uid];
      }
      case 0x40:
        if (args[0] !== 1) return [NO_TARGET];
        return args[1] === 0x60 || args[1] === 0x61 ? this.#authenticate(args.slice(1)) : this.#pass(args.slice(1));
      case 0x42:
        return this.#pass(args);
    }
  }

  #authenticate([code, block, ...rest]) {
    if (!this.isSelected) return [TIMEOUT];
    const isForTag = this.tag.uid.subarray(-4).equals(Buffer.from(rest.slice(6)));
    if (isForTag && this.tag.authenticate(block, code === 0x60 ? 'A' : 'B', Buffer.from(rest.slice(0, 6)))) return [OK];
    this.#state = 'mute';
    return [WRONG_KEY];
  }

  #pass(bytes) {
    if (!this.isSelected) return [TIMEOUT];
    const answer = this.tag.command(Buffer.from(bytes));
    if (answer) return [OK, ...answer];
    this.#state = 'mute';
    return [this.hasTag ? BAD_FORMAT : TIMEOUT];
  }
}

/**
 * Simulates a PN532 board on a serial port at `path`. It lives in the test's process, so wait for a child without blocking.
 * `line.toHost` and `line.toChip` may be replaced, to lose or garble frames; `commands` lists what the chip has run.
 */
export async function startPn532() {
  let chip = new SimulatedPn532();
  let held = Buffer.alloc(0);
  let power = 'asleep';
  let last = undefined;
  const line = { toHost: (frame) => frame, toChip: (bytes) => bytes };
  const commands = [];
  const send = (frame) => pty.write(line.toHost(frame) ?? '');

  function take(body) {
    // After waking, it goes back to sleep unless SAMConfiguration comes first.
    if (power === 'woken') power = body[1] === 0x14 ? 'on' : 'asleep';
    if (power !== 'on') return;
    send(ACK);
    commands.push(body.subarray(1));
    const answer = body[0] === 0xd4 ? chip.run(body.subarray(1)) : undefined;
    last = answer === null ? undefined : answer ? answerFrame(answer) : SYNTAX_ERROR;
    if (last) send(last);
  }

  const pty = await startSerialPort((bytes) => {
    held = Buffer.concat([held, line.toChip(bytes) ?? Buffer.alloc(0)]);
    if (power === 'asleep' && held.includes(Buffer.from([0x55, 0x55, 0, 0, 0]))) power = 'woken';
    for (let at; (at = held.indexOf(Buffer.from([0, 0xff]))) >= 0 && held.length >= at + 4;) {
      const [length, check] = held.subarray(at + 2);
      if (length === 0xff && check === 0 && last) send(last);
      const isFrame = length > 0 && sum([length, check]) === 0;
      const end = at + 4 + (isFrame ? length + 1 : 0);
      if (held.length < end) break;
      const body = held.subarray(at + 4, end);
      held = held.subarray(end);
      if (isFrame && sum(body) === 0) take(body.subarray(0, -1));
    }
  });

  return {
    path: pty.path,
    line,
    commands,
    unplug: pty.unplug,
    stop: pty.stop,
    place: (tag) => chip.place(tag),
    remove: () => chip.place(undefined),
    missPolls: (count) => void (chip.misses = count),
    /** Plugs it in again, with whatever lay on it. */
    plug() {
      const { tag } = chip;
      chip = new SimulatedPn532();
      held = Buffer.alloc(0);
      power = 'asleep';
      last = undefined;
      chip.place(tag);
      return pty.plug();
    },
  };
}
