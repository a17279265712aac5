import { SerialQueue } from '../../../base/index.ts';
import { type TagCommands, TagGone, type TagLink, TagRefused } from '../../tags/link.ts';
import { familyOf } from './atr.ts';
import type { Card } from './context.ts';
import { PcscError } from './library.ts';

// The pseudo-APDUs of PC/SC part 3, which the reader turns into the tag's own commands.
const GET_ID = [0xff, 0xca, 0x00, 0x00, 0x00];
const GET_ATS = [0xff, 0xca, 0x01, 0x00, 0x00];
const LOAD_KEY = [0xff, 0x82, 0x00, 0x00, 0x06];
const AUTHENTICATE = [0xff, 0x86, 0x00, 0x00, 0x05, 0x01, 0x00];
const READ = [0xff, 0xb0, 0x00];
const WRITE = [0xff, 0xd6, 0x00];
const KEY_TYPES = { A: 0x60, B: 0x61 };

/** The ACR122's own way to its PN532, with InCommunicateThru and GET_VERSION. It may mean anything to another reader. */
const ACR122_GET_VERSION = [0xff, 0x00, 0x00, 0x00, 0x03, 0xd4, 0x42, 0x60];
const ACR122 = /ACR ?122(?!\d)/i;

/** The link to a tag on a PC/SC reader, until the tag is taken away. */
export class PcscTag implements TagLink {
  readonly uid: Buffer;
  readonly family: TagLink['family'];
  #isGone = false;
  readonly #card: Card;
  readonly #reader: string;
  readonly #queue = new SerialQueue();

  private constructor(uid: Buffer, family: TagLink['family'], card: Card, reader: string) {
    this.uid = uid;
    this.family = family;
    this.#card = card;
    this.#reader = reader;
  }

  /**
   * Links to the card, or gives undefined if it is no storage tag.
   * If it took another's place unseen by the service, the ATR is still the
   * other's, and only a reset renews it; a card with a processor is known by its ATS and spared that.
   */
  static async on(card: Card, reader: string, mayHaveOldAtr: boolean): Promise<PcscTag | undefined> {
    if (!familyOf(await card.atr())) return undefined;
    if (mayHaveOldAtr) {
      if ((await card.send(...GET_ATS))?.length) return undefined;
      await card.alone(() => card.reset());
    }
    const family = familyOf(await card.atr());
    if (!family) return undefined;
    const uid = await card.send(...GET_ID);
    if (!uid?.length) throw new TagGone();
    return new PcscTag(uid, family, card, reader);
  }

  use<T>(work: (tag: TagCommands) => Promise<T>): Promise<T> {
    const checked = async (): Promise<T> => {
      if (!(await this.#answers())) await this.#reselect();
      return work(this.#commands);
    };
    return this.#queue.run(() => this.#whileHere(() => this.#card.alone(checked)));
  }

  async isHere(): Promise<boolean> {
    try {
      if (!(await this.#queue.run(() => this.#whileHere(() => this.#answers())))) await this.use(async () => undefined);
      return true;
    } catch {
      return false;
    }
  }

  leave(): Promise<void> {
    this.#isGone = true;
    return this.#card.disconnect();
  }

  readonly #commands: TagCommands = {
    read: async (address) => {
      const bytes = await this.#send([...READ, address, 16], (answer) => answer.length === 16);
      if (!bytes) throw new TagRefused(`The tag refused to be read at ${address}.`);
      return bytes;
    },
    write: async (address, bytes) => {
      if (!(await this.#send([...WRITE, address, bytes.length, ...bytes])))
        throw new TagRefused(`The tag refused to be written at ${address}.`);
    },
    authenticate: async (block, slot, key) => {
      if (!(await this.#send([...LOAD_KEY, ...key])))
        throw new TagRefused(`${this.#reader} takes no MIFARE Classic key.`);
      return Boolean(await this.#send([...AUTHENTICATE, block, KEY_TYPES[slot], 0x00]));
    },
    version: async () => {
      if (this.family !== 'type2' || !ACR122.test(this.#reader)) return undefined;
      // D5 43, the PN532's status, and the tag's answer.
      const isGood = (answer: Buffer): boolean => answer.length >= 11 && answer[2] === 0;
      return (await this.#send(ACR122_GET_VERSION, isGood))?.subarray(3, 11);
    },
  };

  /** Sends a command, and gives undefined if it is refused. Selecting the tag again shows whether it has left. */
  #send(apdu: number[], isGood: (answer: Buffer) => boolean = () => true): Promise<Buffer | undefined> {
    return this.#whileHere(async () => {
      const answer = await this.#card.send(...apdu);
      if (answer && isGood(answer)) return answer;
      // Neither the card that has taken its place, nor one that the service knows to be another, is reset.
      await this.#answers();
      await this.#reselect();
      return undefined;
    });
  }

  /** False if the reader knows no ID just now. Throws if it knows another. */
  async #answers(): Promise<boolean> {
    const uid = await this.#card.send(...GET_ID);
    if (uid?.length && !uid.equals(this.uid)) throw new TagGone();
    return Boolean(uid?.length);
  }

  async #reselect(): Promise<void> {
    await this.#card.reset();
    if (!(await this.#answers())) throw new TagGone();
  }

  async #whileHere<T>(step: () => Promise<T>): Promise<T> {
    if (this.#isGone) throw new TagGone();
    try {
      return await step();
    } catch (error) {
      if (!(error instanceof PcscError || error instanceof TagGone)) throw error;
      this.#isGone = true;
      throw error instanceof TagGone ? error : new TagGone();
    }
  }
}
