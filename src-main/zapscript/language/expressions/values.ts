import { UserError } from '../../../base/index.ts';
import { MAX_EXPRESSION_DEPTH, MAX_EXPRESSION_STEPS, MAX_VALUE_LENGTH } from '../limits.ts';
import { byCodePoint } from '../json.ts';

/** One of Go's named types: a time, a duration, a zone, a month or a weekday. */
export abstract class Named {
  abstract readonly type: string;
  /** What orders it among others of its type. */
  abstract readonly rank: bigint | string;
  abstract toString(): string;
}

/** A month or a weekday, which prints as its name and counts as its number. */
export class Counted extends Named {
  readonly type: string;
  readonly rank: bigint;
  readonly #name: string;

  constructor(type: string, number: number, name: string) {
    super();
    this.type = type;
    this.rank = BigInt(number);
    this.#name = name;
  }

  toString(): string {
    return this.#name;
  }
}

export type Key = string | bigint | number | boolean | null;
/** An int is a bigint, and a float is a number. */
export type Value = Key | Uint8Array | Named | Value[] | Map<Key, Value>;

export function fail(reason: string): never {
  throw new UserError(reason);
}

export function typeOf(value: Value): string {
  if (value === null) return 'nil';
  if (value instanceof Named) return value.type;
  if (value instanceof Map) return 'map';
  if (typeof value === 'object') return 'array';
  if (typeof value === 'string') return 'string';
  return typeof value === 'bigint' ? 'int' : typeof value === 'number' ? 'float' : 'bool';
}

export const wrongType = (wanted: string, value: Value | undefined): never =>
  fail(`expected ${wanted}, but got ${typeOf(value ?? null)}`);

export const uncounted = <T>(value: T): T | bigint => (value instanceof Counted ? value.rank : value);
export const isNumber = (value: unknown): value is bigint | number =>
  typeof value === 'bigint' || typeof value === 'number';
export const int64 = (value: bigint): bigint => BigInt.asIntN(64, value);

export const asString = (value?: Value): string => (typeof value === 'string' ? value : wrongType('a string', value));
export const asBool = (value?: Value): boolean =>
  typeof value === 'boolean' ? value : wrongType('true or false', value);

export function asNumber(given?: Value): bigint | number {
  const value = uncounted(given);
  return isNumber(value) ? value : wrongType('a number', value);
}

export function asInt(given?: Value): bigint {
  const value = uncounted(given);
  return typeof value === 'bigint' ? value : wrongType('an int', value);
}

export function asArray(value?: Value): Value[] {
  if (value instanceof Uint8Array) return Array.from(value, BigInt);
  return Array.isArray(value) ? value : wrongType('an array', value);
}

export const asMap = (value?: Value): Map<Key, Value> => (value instanceof Map ? value : wrongType('a map', value));

export function asKey(given?: Value): Key {
  const value = uncounted(given) ?? null;
  return value === null || typeof value !== 'object'
    ? value
    : wrongType("a string, number or bool as a map's key", value);
}

export function equal(left: Value, right: Value): boolean {
  const a = uncounted(left);
  const b = uncounted(right);
  if (typeof a !== typeof b) return isNumber(a) && isNumber(b) && Number(a) === Number(b);
  if (a instanceof Named) return b instanceof Named && a.type === b.type && a.rank === b.rank;
  if (a instanceof Map) {
    return (
      b instanceof Map && a.size === b.size && [...a].every(([key, item]) => b.has(key) && equal(item, b.get(key)!))
    );
  }
  if (typeOf(a) !== 'array' || typeOf(b) !== 'array') return a === b;
  const [these, those] = [a, b] as [ArrayLike<unknown>, ArrayLike<unknown>];
  if (these.length !== those.length) return false;
  const others = asArray(b);
  return asArray(a).every((item, at) => equal(item, others[at]!));
}

/** Negative, zero or positive; NaN if either is. */
export function compare(left: Value, right: Value): number {
  const a = uncounted(left);
  const b = uncounted(right);
  if (typeof a === 'string' && typeof b === 'string') return byCodePoint(a, b);
  if (isNumber(a) && isNumber(b)) return a < b ? -1 : a > b ? 1 : a <= b ? 0 : NaN;
  if (a instanceof Named && b instanceof Named && a.type === b.type) return compare(a.rank, b.rank);
  return fail(`${typeOf(a)} and ${typeOf(b)} cannot be compared`);
}

export function refuseLength(length: number): void {
  if (length > MAX_VALUE_LENGTH) fail(`a value can hold at most ${MAX_VALUE_LENGTH} characters or items`);
}

interface Size {
  steps: number;
  depth: number;
}

const sizes = new WeakMap<object, Size>();

/** Counts a shared part each time that it appears, as printing or comparing would visit it. */
function sizeOf(value: Value): Size {
  if (typeof value === 'string') return { steps: 1 + (value.length >> 4), depth: 0 };
  if (value instanceof Uint8Array) return { steps: 1 + value.length, depth: 0 };
  // Reading a time may mean a look at its zone's rules.
  if (value instanceof Named) return { steps: 30, depth: 0 };
  if (!Array.isArray(value) && !(value instanceof Map)) return { steps: 1, depth: 0 };
  let size = sizes.get(value);
  if (!size) {
    size = { steps: 1, depth: 1 };
    for (const item of value instanceof Map ? [...value.keys(), ...value.values()] : value) {
      const { steps, depth } = sizeOf(item);
      size.steps += steps;
      size.depth = Math.max(size.depth, depth + 1);
    }
    sizes.set(value, size);
  }
  return size;
}

/** The work that expressions may still do. Share one among the arguments of a command or script to bound them all. */
export class Budget {
  #left = MAX_EXPRESSION_STEPS;

  spend(steps: number): void {
    this.#left -= steps;
    if (this.#left < 0) fail(`it takes more than ${MAX_EXPRESSION_STEPS} steps, so make it simpler`);
  }

  /** Pays for making a value, or for reading all of one. */
  pay<T extends Value>(value: T): T {
    if (typeof value === 'string' || Array.isArray(value)) refuseLength(value.length);
    const { steps, depth } = sizeOf(value);
    if (depth > MAX_EXPRESSION_DEPTH) fail(`a value can be nested at most ${MAX_EXPRESSION_DEPTH} deep`);
    this.spend(steps);
    return value;
  }

  /** At worst, a search compares all of `sought` at each place. */
  payForSearch(text: string, sought: string): void {
    this.spend((Math.max(0, text.length - sought.length) * sought.length) / 256);
  }
}
