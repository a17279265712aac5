// Tags that keep to NXP's data sheets. They share no code with the product, so that its mistakes are not theirs too.
import { TagGone, TagRefused, type TagCommands, type TagLink } from '../../src-main/nfc/tags/link.ts';
import { classicChip } from './tags-classic.ts';
import { type2Chip } from './tags-type2.ts';

export type TagType = 'NTAG213' | 'NTAG215' | 'NTAG216' | 'Ultralight' | 'Amiibo' | 'Classic1K';

/** What is left of a page or block whose writing was cut off. */
export type Tear = (before: Buffer, after: Buffer) => Buffer;

export interface SimulatedTag {
  uid: Buffer;
  /** High byte first, as a PN532 reports it. */
  atqa: Buffer;
  sak: number;
  memory: Buffer;
  /** Wakes it after a NAK, and ends any authentication. False if it is not there. */
  select(): boolean;
  /** An empty Buffer is an ACK. Undefined is a NAK or silence, after which it must be selected again. */
  command(bytes: Uint8Array): Buffer | undefined;
  /** After a failure it must be selected again. */
  authenticate(block: number, slot: 'A' | 'B', key: Uint8Array): boolean;
  /** Each attempt to write to an ID, lock, one-time, configuration or trailer area. */
  harm: string[];
  /**
   * It takes `count` more writes and goes; with 0, as the first arrives. With `tear` it stays for one write more, and
   * goes in the middle of that.
   */
  leaveAfterWrites(count: number, tear?: Tear): void;
  /** Whether the tag is on the reader. Set it to put the tag back. */
  isPresent: boolean;
}

export interface Chip {
  atqa: Buffer;
  sak: number;
  memory: Buffer;
  reset(): void;
  read(address: number): Buffer | undefined;
  /** The bytes that the page or block would hold, or undefined if it refuses. */
  accept(address: number, bytes: Buffer): Buffer | undefined;
  writeCode: number;
  unit: number;
  version?: Buffer;
  authenticate?(block: number, slot: 'A' | 'B', key: Buffer): boolean;
}

let made = 0;

/** Makes a new tag: NTAGs and the Ultralight hold an empty message, and the Classic has transport keys. */
export function simulatedTag(
  type: TagType | 'MIFARE Classic 1K',
  options: { uid?: Buffer | string } = {},
): SimulatedTag {
  const isClassic = type === 'Classic1K' || type === 'MIFARE Classic 1K';
  const given = options.uid ?? (isClassic ? 'c1a5' : '045a6b7c8d') + (++made).toString(16).padStart(4, '0');
  const uid = typeof given === 'string' ? Buffer.from(given, 'hex') : given;
  const harm: string[] = [];
  const chip = isClassic ? classicChip(uid, harm) : type2Chip(type, uid, harm);
  let isHalted = false;
  let leaving: { count: number; tear?: Tear } | undefined;

  function leave() {
    tag.isPresent = false;
    isHalted = true;
    leaving = undefined;
  }

  function write(address: number, bytes: Buffer) {
    const after = chip.accept(address, bytes);
    if (!after) return undefined;
    const place = chip.memory.subarray(address * chip.unit, (address + 1) * chip.unit);
    if (leaving?.count === 0) {
      leaving.tear?.(Buffer.from(place), after).copy(place);
      leave();
      return undefined;
    }
    after.copy(place);
    if (leaving && --leaving.count === 0 && !leaving.tear) leave();
    return Buffer.alloc(0);
  }

  function answer(bytes: Buffer) {
    if (bytes[0] === 0x30 && bytes.length === 2) return chip.read(bytes[1]!);
    if (bytes[0] === 0x60 && bytes.length === 1) return chip.version && Buffer.from(chip.version);
    if (bytes[0] === chip.writeCode && bytes.length === 2 + chip.unit) return write(bytes[1]!, bytes.subarray(2));
    return undefined;
  }

  const tag: SimulatedTag = {
    uid,
    atqa: chip.atqa,
    sak: chip.sak,
    memory: chip.memory,
    harm,
    isPresent: true,
    select() {
      chip.reset();
      isHalted = !tag.isPresent;
      return tag.isPresent;
    },
    command(bytes) {
      const reply = tag.isPresent && !isHalted ? answer(Buffer.from(bytes)) : undefined;
      if (!reply) isHalted = true;
      return reply;
    },
    authenticate(block, slot, key) {
      isHalted = !(tag.isPresent && !isHalted && chip.authenticate?.(block, slot, Buffer.from(key)));
      return !isHalted;
    },
    leaveAfterWrites(count, tear) {
      leaving = { count, tear };
    },
  };
  return tag;
}

/** Links the tag to a reader that never fails. `log` gets each command's first two bytes, in hexadecimal. */
export function linkTo(tag: SimulatedTag, { knowsVersion = true, log = [] as string[] } = {}): TagLink {
  const isClassic = tag.sak === 0x08;
  let isGone = !tag.select();
  let queue: Promise<unknown> = Promise.resolve();

  function attempt<T>(name: number[], action: () => T): T {
    if (isGone) throw new TagGone();
    log.push(Buffer.from(name).toString('hex'));
    const reply = action();
    if (!reply && !tag.select()) {
      isGone = true;
      throw new TagGone();
    }
    return reply;
  }
  const send = (...bytes: number[]) => attempt(bytes.slice(0, 2), () => tag.command(Buffer.from(bytes)));
  const refuse = (): never => {
    throw new TagRefused('The tag refused a command.');
  };

  const commands: TagCommands = {
    read: async (address) => send(0x30, address) ?? refuse(),
    write: async (address, bytes) => void (send(isClassic ? 0xa0 : 0xa2, address, ...bytes) ?? refuse()),
    authenticate: async (block, slot, key) =>
      attempt([slot === 'A' ? 0x60 : 0x61, block], () => tag.authenticate(block, slot, key)),
    version: async () => (knowsVersion ? send(0x60) : undefined),
  };
  return {
    uid: tag.uid,
    family: isClassic ? 'classic1k' : 'type2',
    use(work) {
      const result = queue.then(() => work(commands));
      queue = result.catch(() => undefined);
      return result;
    },
  };
}
