import { randomBytes, timingSafeEqual } from 'node:crypto';
import fs from 'node:fs';
import path from 'node:path';

import * as v from 'valibot';

import { FileError, UserError } from '../../base/index.ts';
import { readText, writeWhole } from '../../files/index.ts';
import { digest } from '../access-control.ts';
import { PHONE_LIMITS } from '../limits.ts';
import type { PairedPhone } from './model.ts';

const VERSION = 1;
const MAX_NAME_LENGTH = 40;

const PhoneSchema = v.looseObject({
  id: v.string(),
  name: v.string(),
  paired: v.pipe(v.number(), v.minValue(0), v.maxValue(8e15)),
  /** A key is random and long, so a plain digest of it cannot be searched backwards. */
  keyHash: v.pipe(v.string(), v.regex(/^[\da-f]{64}$/)),
});
const FileSchema = v.object({ version: v.literal(VERSION), phones: v.array(PhoneSchema) });

type Stored = v.InferOutput<typeof PhoneSchema>;

const shown = ({ id, name, paired }: Stored): PairedPhone => ({ id, name, paired });

/** The paired phones, in `phones.json`, and the one code by which another can join them. */
export class Phones {
  readonly #file: string;
  #known?: { stamp: string; phones: Stored[] };
  #offer?: { hash: Buffer; expires: number };

  constructor(home: string) {
    this.#file = path.join(home, 'phones.json');
  }

  all(): PairedPhone[] {
    return this.#read().map(shown);
  }

  withKey(key: string): PairedPhone | undefined {
    const hash = digest(key);
    const found = this.#read().find(({ keyHash }) => timingSafeEqual(Buffer.from(keyHash, 'hex'), hash));
    return found && shown(found);
  }

  /** Makes a new pairing code, in place of the last. */
  offer(): { code: string; expires: number } {
    this.#checkRoom();
    const code = randomBytes(16).toString('base64url');
    const expires = Date.now() + PHONE_LIMITS.codeMs;
    this.#offer = { hash: digest(code), expires };
    return { code, expires };
  }

  withdraw(): void {
    this.#offer = undefined;
  }

  /** Trades the code, once, for a key of the phone's own. */
  pair(code: string, wantedName: string): { phone: PairedPhone; key: string } | undefined {
    const offer = this.#offer;
    if (!offer || Date.now() > offer.expires || !timingSafeEqual(digest(code), offer.hash)) return undefined;
    this.#checkRoom();
    const others = this.#read();
    const plain = [...wantedName.replace(/[\p{C}\s]+/gu, ' ').trim()].slice(0, MAX_NAME_LENGTH).join('') || 'Phone';
    let name = plain;
    for (let number = 2; others.some((other) => other.name === name); number++) name = `${plain} ${number}`;
    const key = randomBytes(32).toString('base64url');
    const phone = { id: randomBytes(4).toString('hex'), name, paired: Date.now() };
    this.#write([...others, { ...phone, keyHash: digest(key).toString('hex') }]);
    this.withdraw();
    return { phone, key };
  }

  remove(idOrName: string): PairedPhone {
    const all = this.#read();
    const phone = all.find(({ id }) => id === idOrName) ?? all.find(({ name }) => name === idOrName);
    if (!phone) throw new UserError(`No phone "${idOrName}" is paired. "cartwright phones" lists those that are.`);
    this.#write(all.filter((other) => other !== phone));
    return shown(phone);
  }

  #checkRoom(): void {
    if (this.#read().length >= PHONE_LIMITS.phones)
      throw new UserError(`${PHONE_LIMITS.phones} phones are paired, which is the most. Remove one first.`);
  }

  /** Reads the file again if it has changed, as when the command line has removed a phone. */
  #read(): Stored[] {
    const stats = fs.statSync(this.#file, { throwIfNoEntry: false });
    if (!stats) return [];
    const stamp = `${stats.ino} ${stats.size} ${stats.mtimeMs}`;
    if (this.#known?.stamp !== stamp) this.#known = { stamp, phones: this.#parse(readText(this.#file)) };
    return this.#known.phones;
  }

  #parse(text: string): Stored[] {
    let given;
    try {
      given = JSON.parse(text);
      return v.parse(FileSchema, given).phones;
    } catch {
      throw new FileError(
        this.#file,
        given?.version > VERSION
          ? 'a newer Cartwright wrote it; update this one'
          : 'it is damaged; delete it, and pair your phones again',
      );
    }
  }

  #write(phones: Stored[]): void {
    this.#known = undefined;
    writeWhole(this.#file, [`${JSON.stringify({ version: VERSION, phones }, undefined, 2)}\n`]);
  }
}
