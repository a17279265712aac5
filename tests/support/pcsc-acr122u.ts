import { SimulatedPn532 } from './pn532.ts';

const DONE = [0x90, 0x00];
const FAILED = [0x63, 0x00];
const UNSUPPORTED = [0x6a, 0x81];
const CARD_NAMES = { 0x00: [0x00, 0x03], 0x08: [0x00, 0x01], 0x18: [0x00, 0x02], 0x09: [0x00, 0x26] };

/** A card with a processor. `heard` lists all that reaches it, other than power and the question for its ATR. */
export function bankCard(atr = '3b888001000000000000000009') {
  return { atr: Buffer.from(atr, 'hex'), uid: Buffer.from('5a1b2c3d', 'hex'), heard: [], isPresent: true };
}

/** The firmware of an ACR122U, after its API manual: it makes up an ATR, and turns pseudo-APDUs into PN532 commands. */
export class SimulatedAcr122u {
  #chip = new SimulatedPn532();
  #keys = [];
  #card;

  place(card) {
    this.#card = card;
    this.#chip.place(card.atr ? undefined : card);
    this.#chip.select();
  }

  get hasCard() {
    return this.#card.isPresent;
  }

  get atr() {
    const { atr, sak } = this.#card;
    if (atr) return atr;
    const body = [
      0x8f,
      0x80,
      0x01,
      0x80,
      0x4f,
      0x0c,
      0xa0,
      0,
      0,
      3,
      6,
      3,
      ...(CARD_NAMES[sak] ?? [0xff, sak]),
      0,
      0,
      0,
      0,
    ];
    return [0x3b, ...body, body.reduce((all, byte) => all ^ byte)];
  }

  powerOn() {
    this.#chip.select();
  }

  reset() {
    this.#card.heard?.push('reset');
    this.#chip.select();
  }

  answer(apdu) {
    const [cla, ins, p1, p2, length, ...data] = apdu;
    if (cla === 0xff && ins === 0xca) {
      if (p1 === 1) return this.#card.atr ? [0x06, 0x75, 0x77, 0x81, 0x02, 0x80, ...DONE] : UNSUPPORTED;
      return this.#card.atr || this.#chip.isSelected ? [...this.#card.uid, ...DONE] : FAILED;
    }
    this.#card.heard?.push(apdu.toString('hex'));
    if (cla !== 0xff || (ins !== 0xb0 && data.length !== length)) return UNSUPPORTED;
    switch (ins) {
      case 0x82:
        if (p1 !== 0 || p2 > 1 || length !== 6) return FAILED;
        this.#keys[p2] = data;
        return DONE;
      case 0x86: {
        const [version, , block, type, key] = data;
        if (version !== 1 || !this.#keys[key] || (type !== 0x60 && type !== 0x61)) return FAILED;
        return this.#exchange([type, block, ...this.#keys[key], ...this.#card.uid.subarray(-4)], 0);
      }
      case 0xb0:
        return length > 16 ? FAILED : this.#exchange([0x30, p2], length);
      case 0xd6:
        return length === 4 || length === 16 ? this.#exchange([length === 4 ? 0xa2 : 0xa0, p2, ...data], 0) : FAILED;
      case 0x00: {
        const answer = p1 === 0 && data[0] === 0xd4 && this.#chip.run(data.slice(1));
        return answer ? [0xd5, ...answer, ...DONE] : FAILED;
      }
      default:
        return UNSUPPORTED;
    }
  }

  #exchange(command, length) {
    const [, status, ...data] = this.#chip.run([0x40, 1, ...command]);
    return status === 0 ? [...data.slice(0, length), ...DONE] : FAILED;
  }
}
