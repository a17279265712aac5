import { compileProgram } from '../regex.ts';
import { Duration } from './duration.ts';
import { between } from './methods.ts';
import { Time } from './time.ts';
import {
  asArray,
  asInt,
  asKey,
  asNumber,
  asString,
  type Budget,
  compare,
  equal,
  fail,
  int64,
  isNumber,
  refuseLength,
  typeOf,
  uncounted,
  type Value,
} from './values.ts';

function timeArithmetic(operator: string, a: Value, b: Value): Value | undefined {
  const sign = operator === '+' ? 1n : operator === '-' ? -1n : undefined;
  if (sign && b instanceof Duration) {
    if (a instanceof Time) return new Time(a.rank + sign * b.rank, a.zone);
    if (a instanceof Duration) return new Duration(a.rank + sign * b.rank);
  }
  if (operator === '-' && a instanceof Time && b instanceof Time) return between(a, b.rank);
  if (operator === '+' && a instanceof Duration && b instanceof Time) return timeArithmetic('+', b, a);
  if (operator === '*' && isNumber(a) && b instanceof Duration) return timeArithmetic('*', b, a);
  if (operator !== '*' || !(a instanceof Duration) || !isNumber(b)) return undefined;
  return new Duration(typeof b === 'bigint' ? a.rank * b : truncate(Number(a.rank) * b));
}

export const truncate = (value: number): bigint =>
  Math.abs(value) < 2 ** 63 ? BigInt(Math.trunc(value)) : fail(`${value} does not fit in an int`);

/** Ints stay ints, and wrap at 64 bits, except under `/` and `**`, which always give floats. */
export function arithmetic(operator: string, left: Value, right: Value): Value {
  const a = uncounted(left);
  const b = uncounted(right);
  if (typeof a === 'bigint' && typeof b === 'bigint') {
    if (operator === '+') return int64(a + b);
    if (operator === '-') return int64(a - b);
    if (operator === '*') return int64(a * b);
    if (operator === '%') return b === 0n ? fail('% cannot divide by zero') : a % b;
  }
  if (isNumber(a) && isNumber(b) && operator !== '%') {
    const x = Number(a);
    const y = Number(b);
    return operator === '+'
      ? x + y
      : operator === '-'
        ? x - y
        : operator === '*'
          ? x * y
          : operator === '/'
            ? x / y
            : x ** y;
  }
  if (operator === '+' && typeof a === 'string' && typeof b === 'string') return a + b;
  return timeArithmetic(operator, a, b) ?? fail(`${operator} cannot take ${typeOf(a)} and ${typeOf(b)}`);
}

export function negate(value: Value): Value {
  if (value instanceof Duration) return new Duration(-value.rank);
  const number = asNumber(value);
  return typeof number === 'bigint' ? int64(-number) : -number;
}

function range(from: bigint, to: bigint): Value[] {
  const length = Math.max(0, Number(to - from) + 1);
  refuseLength(length);
  return Array.from({ length }, (_, at) => from + BigInt(at));
}

const programs = new WeakMap<Budget, Map<string, ReturnType<typeof compileProgram>>>();

export function programFor(pattern: string, budget: Budget): ReturnType<typeof compileProgram> {
  const compiled = programs.get(budget) ?? new Map();
  programs.set(budget, compiled);
  if (!compiled.has(pattern)) {
    compiled.set(pattern, compileProgram(pattern));
    budget.spend(1000 + 100 * pattern.length);
  }
  return compiled.get(pattern);
}

function searchText(operator: string, text: string, sought: string, budget: Budget): boolean {
  if (operator === 'startsWith') return text.startsWith(sought);
  if (operator === 'endsWith') return text.endsWith(sought);
  if (operator === 'contains') {
    budget.payForSearch(text, sought);
    return text.includes(sought);
  }
  const program = programFor(sought, budget);
  budget.spend((program.programSize() * text.length) / 16);
  return program.test(text);
}

/** The operators that need both of their sides. */
export function operate(operator: string, a: Value, b: Value, budget: Budget): Value {
  switch (operator) {
    case '==':
      return equal(a, b);
    case '!=':
      return !equal(a, b);
    case '<':
      return compare(a, b) < 0;
    case '<=':
      return compare(a, b) <= 0;
    case '>':
      return compare(a, b) > 0;
    case '>=':
      return compare(a, b) >= 0;
    case '..':
      return range(asInt(a), asInt(b));
    case 'in':
      return b instanceof Map ? b.has(asKey(a)) : b !== null && asArray(b).some((item) => equal(a, item));
    case 'contains':
    case 'startsWith':
    case 'endsWith':
    case 'matches':
      return a !== null && b !== null && searchText(operator, asString(a), asString(b), budget);
    default:
      return arithmetic(operator, a, b);
  }
}

/** Undefined if it is not there. As in Go, a string is indexed by its bytes. */
export function itemOf(from: Value, key: Value): Value | undefined {
  if (from instanceof Map) return from.get(asKey(key));
  if (typeof key === 'string' || (typeof from !== 'string' && typeOf(from) !== 'array')) return undefined;
  const index = Number(asInt(key));
  if (Array.isArray(from)) return from.at(index);
  const byte = (typeof from === 'string' ? Buffer.from(from) : (from as Uint8Array)).at(index);
  return byte === undefined ? undefined : BigInt(byte);
}

export function slice(whole: Value, from: Value | undefined, to: Value | undefined): Value {
  const [start, end] = [from, to].map((bound) => (bound === undefined ? undefined : Number(asInt(bound))));
  if (whole instanceof Uint8Array) return whole.subarray(start, end);
  return typeof whole === 'string'
    ? Buffer.from(whole).subarray(start, end).toString()
    : asArray(whole).slice(start, end);
}
