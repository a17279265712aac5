import * as fc from 'fast-check';
import { afterEach, describe, expect, test, vi } from 'vitest';
import {
  Budget,
  checkExpression,
  compileRegex,
  evaluate,
  ExpressionError,
  parseScript,
} from '../../../src-main/zapscript/language/index.ts';

const environment = {
  platform: 'linux',
  media_playing: true,
  device: { os: 'linux' },
  last_scanned: { value: 'a||[[b]]' },
};
const run = (expression) => evaluate([{ expression }], environment);
/** Lines of `expression → result`. */
const table = (text) =>
  text
    .trim()
    .split('\n')
    .map((line) => line.trim().split(/ → ?/));

afterEach(() => vi.useRealTimers());

test('results take the place of expressions, and stay text', () => {
  const [text] = parseScript('a/[[platform]]/[[1 + 1]] [[last_scanned.value]][[active_media.name]]').commands[0].args;
  expect(evaluate(text, environment)).toBe('a/linux/2 a||[[b]]');
});

test.each(
  table(String.raw`
    0x2A + 0o52 + 0b101010 + 1_000 → 1126
    .5 + 1e1 /* one */ // two → 10.5
    "\u00e9\x41\"" + 'b' → éA"b
    string(b"ÿ\x00\101") → [195 191 0 65]
    7 / 2 → 3.5
    type(4 / 2) + type(2 ** 2) + type(2 * 2) + type(2 * 2.0) → floatfloatintfloat
    -7 % 3 → -1
    9223372036854775807 + 1 → -9223372036854775808
    10 ** 22 → 10000000000000000000000
    1 / 1e7 → 0.0000001
    string([1 / 1e7, 1e6, 123456.0]) → [1e-07 1e+06 123456]
    1 / 0 → +Inf
    1 + 2 * 3 - 4 → 3
    -2 ** 2 → -4
    2 ^ 3 ^ 2 → 512
    2 ** -1 → 0.5
    true or true and false → true
    not true or true → true
    !media_ready && media_playing → true
    false && 1 % 0 == 0 → false
    1 < 2 < 3 and not (3 > 2 > 2) → true
    1 == 1.0 and "a" < "b" and nil == nil and 1 != "1" → true
    3 in 1..1 + 2 and 4 not in [1] and "a" in {a: 1} and "platform" in $env → true
    platform contains "nu" and platform startsWith "l" and platform not endsWith "l" → true
    platform matches "(?i)^LIN" and platform not matches "^x" → true
    device.os == "linux" ? "a" : "b" → a
    false ? 1 : true ? 2 : 3 → 2
    false ?: "b" → b
    if 1 > 2 { "a" } else if true { "b" } else { "c" } → b
    {a: nil}.a?.b.c ?? "none" → none
    {"a b": 1, (platform): 2}["linux"] → 2
    [1, 2, 3][-1] → 3
    string([(1..5)[1:-1], (1..5)[:2], (1..5)[3:], "hello"[1:3]]) → [[2 3 4] [1 2] [4 5] el]
    let x = 2; let y = x * 3; x + y → 8
    "A B" | lower() | split(" ") | join("-") → a-b
    1..4 | filter(# % 2 == 0) | map({# * #index}) | string() → [0 4]
    map([{n: 1}, {n: 2}], {let o = #; count(1..3, # > o.n)}) == [2, 1] → true
    string(sortBy([{n: 1}, {n: 2}], .n, "desc")) → [map[n:2] map[n:1]]
    string(groupBy(1..4, # % 2)) → map[0:[2 4] 1:[1 3]]
    string([all([], false), any(1..2, # > 1), one(1..3, # > 1), none(1..2, # > 2)]) → [true true false true]
    string([find(1..4, # > 2), findIndex(1..4, # > 2), findLast(1..4, # < 3), findLastIndex(1..4, # > 2)]) → [3 2 2 3]
    string([reduce(1..4, #acc * #), reduce([], #acc, 7), sum(1..3), sum(1..3, # / 2), count([true, false])]) → [24 7 6 3 1]
    string([mean(1..4), median([9, 1, 2]), max(1, 2.5), min([3, 2]), abs(-5)]) → [2.5 2 2.5 2 5]
    string([ceil(1.5), floor(-1.5), round(-2.5), int(-2.9), int("12"), float("1.5")]) → [2 -2 -3 -2 12 1.5]
    string([concat([1], [[2]]), flatten([1, [2, [3]]]), uniq([1, 1.0, 2]), take(1..3, 2)]) → [[1 [2]] [1 2 3] [1 2] [1 2]]
    string([first([]), last(1..3), reverse(1..2), sort([3, 1, 2], "desc"), get([1], 5)]) → [<nil> 3 [2 1] [3 2 1] <nil>]
    trim(" a ") + trim("_b_", "_") + trim("__", "_") + trimPrefix("xc", "x") + trimSuffix("dx", "x") → abcd
    string([split("a,b,c", ",", 2), splitAfter("a,b", ","), split("é🎮", "")]) → [[a b,c] [a, b] [é 🎮]]
    replace("a.a", ".", "$&") + replace("aaa", "a", "b", 2) + repeat("x", 2) + upper("éß") → a$&abbaxxÉß
    string([len("é🎮"), indexOf("é pie", "pie"), lastIndexOf("aba", "a"), hasPrefix("ab", "a"), hasSuffix("ab", "a")]) → [2 3 2 true false]
    string([keys({a: 1}), values({a: 1}), toPairs({a: 1}), fromPairs([["b", 2]])]) → [[a] [1] [[a 1]] map[b:2]]
    toJSON({b: [1], a: "x"}) == "{\n  \"a\": \"x\",\n  \"b\": [\n    1\n  ]\n}" → true
    type(fromJSON('{"a": [1]}').a[0]) → float
    toBase64("Hi") + fromBase64("SGk=") → SGk=Hi
    string([bitand(10, 12), bitor(10, 12), bitxor(10, 12), bitnand(10, 12), bitnot(10), bitshl(1, 4), bitshr(-8, 1)]) → [8 14 6 2 -11 16 -4]
    bitushr(-5, 2) → 4611686018427387902
    string([duration("1h30m"), duration("-1.5s"), duration("1500us"), 2 * duration("45s")]) → [1h30m0s -1.5s 1.5ms 1m30s]
    duration("100m").Round(duration("1h")).Hours() → 2
    (date("2024-03-01") - date("2024-02-28")).Hours() → 48
    date("2023-08-14") + duration("1h") > date("2023-08-14T02:30:00+02:00") → true
    date("2023-08-14").Weekday() → Monday
    date("2023-08-14").Month() == 8 and date("2023-08-14").Weekday() in 1..5 → true
    date("2024-12-31").YearDay() → 366
    date("2023-01-31").AddDate(0, 1, 0).Format("Mon Jan _2 06") → Fri Mar  3 23
    date("2023-08-04 15:04:05.120").Format("Monday January 2 3:04PM .000 .999 002 Z07:00") → Friday August 4 3:04PM .120 .12 216 Z
    string(date("2023-08-14 00:00:00").In(timezone("Europe/Zurich"))) → 2023-08-14 02:00:00 +0200 CEST
    date("14/1/2023 12:05am", "2/1/2006 3:04pm", "America/New_York").UTC().Format("15:04") → 05:05
    date("Mon, 14 Aug 2023 10:00:00 GMT").Unix() → 1692007200
    date("15:40:05").Truncate(duration("1h")).Format("2006 15:04") → 0000 15:00
    {"__proto__": 1}.__proto__ + ({}.constructor ?? 1) + ($env["toString"] ?? 1) → 3
  `),
)('%s is %s', (expression, result) => expect(run(expression)).toBe(result));

test('now() is the local clock', () => {
  vi.useFakeTimers({ now: new Date(2024, 1, 29, 9, 5) });
  expect(run('string(now().Hour()) + now().Format(" 2006-01-02 15:04")')).toBe('9 2024-02-29 09:05');
});

test.each(
  table(String.raw`
    1 + → at character 4: expected a value
    (1 → expected )
    1 2 → expected an operator
    "a → never closed
    "\d" → \d is no escape
    9223372036854775808 → 64 bits
    true ? 1 : platfrom → no variable "platfrom". The nearest is "platform"
    device.oss → The nearest is "os"
    uper("a") → The nearest is "upper"
    now().hour() → The nearest is "Hour"
    len() → takes 1 argument, not 0
    # → belongs in a predicate
    map([1], #acc) → belongs in a predicate
    (let a = 1; a) + a → no variable "a"
    "a" matches "(?=a)" → not a regular expression
    constructor → no variable
    platform.constructor("1") → no method
  `),
)('the editor is told of %s', (expression, message) => {
  expect(() => checkExpression(expression)).toThrow(message);
  expect(() => run(expression)).toThrow(message);
});

test.each(
  table(String.raw`
    1 + "a" → + cannot take int and string
    1 % 0 → divide by zero
    1 ? 2 : 3 → expected true or false
    [1][1] → has no item 1
    platform.length → has no field length
    [1] → not array
    nil → default with ??
    int("1.5") → is not an int
    date("2023-02-30") → is not a date
    timezone("Mars/Base") → is not a time zone
    duration("1d") → is not a duration
    now().AddDate(999999999, 0, 0) → too far off
    len(1..9999999999) → at most 65536
    repeat("ab", 9999999999) → at most 65536
    let s = repeat("a", 60000); replace(s, "a", s) → at most 65536
    reduce(1..40, #acc + #acc, "a") → at most 65536
    count(1..999, any(1..999, false)) → steps
    string(reduce(1..60, [#acc, #acc], 1)) → steps
    string(reduce(1..300, [#acc], 1)) → nested at most
    len(uniq(1..9999)) → steps
    repeat("a", 60000) matches "(a?){900}b" → steps
  `),
)('%s passes the check, but fails when run', (expression, message) => {
  checkExpression(expression);
  expect(() => run(expression)).toThrow(message);
});

test.each(['(', '[', '-', 'not ', '1+', '2**', '{a:', '{(', 'len(', 'let a=1;', 'true?1:', 'map([],{'])(
  'deep nesting of %s is refused',
  (opening) => expect(() => run(`${opening.repeat(8000)}1`)).toThrow(/nested more than/),
);

test('arguments can share a budget', () => {
  const text = [{ expression: 'sum(1..60000)' }];
  const budget = new Budget();
  expect(evaluate(text, {}, budget)).toBe('1800030000');
  expect(() => evaluate(text, {}, budget)).toThrow(/steps/);
});

test('any expression gives a string or an ExpressionError', async () => {
  const operator = fc.constantFrom(...'+ - * / % ** .. == < in matches contains ?? &&'.split(' '));
  const name = fc.constantFrom(
    ...'len int float string toJSON max median sort uniq split repeat get map sum reduce groupBy date take bitshl fromPairs'.split(
      ' ',
    ),
  );
  const method = fc.constantFrom('Format', 'Add', 'Round', 'Sub', 'In', 'String', 'Year');
  const atom = fc.constantFrom(
    ...'0 -1 2.5 1e308 9223372036854775807 "a" "" b"a" nil true [] {} # device now() duration("1h")'.split(' '),
  );
  const { tree } = fc.letrec((tie) => ({
    tree: fc.oneof(
      { maxDepth: 3 },
      atom,
      fc.tuple(tie('tree'), operator, tie('tree')).map((parts) => `(${parts.join(' ')})`),
      fc.tuple(name, fc.array(tie('tree'), { maxLength: 2 })).map(([name, args]) => `${name}(${args})`),
      fc.tuple(tie('tree'), method, tie('tree')).map(([on, name, arg]) => `(${on}).${name}(${arg})`),
      fc
        .tuple(tie('tree'), tie('tree'))
        .chain(([a, b]) => fc.constantFrom(`[${a}, ${b}]`, `${a}[${b}]`, `${a}[${b}:]`)),
    ),
  }));
  await fc.assert(
    fc.property(fc.oneof(tree, fc.string()), (expression) => {
      try {
        return typeof run(`string(${expression})`) === 'string';
      } catch (error) {
        if (error instanceof ExpressionError) return true;
        throw error;
      }
    }),
    { seed: 5, numRuns: 4000 },
  );
});

describe('compileRegex', () => {
  test('finds a pattern anywhere, unless it is anchored', () => {
    expect(['xaby', 'AB', 'a'].map(compileRegex('(?i)ab'))).toEqual([true, true, false]);
    expect(compileRegex('^ab$')('xab')).toBe(false);
  });

  test('ends on a pattern that would backtrack for ever', () => {
    expect(compileRegex('^(a+)+$')(`${'a'.repeat(5000)}!`)).toBe(false);
  });

  test.each([
    ['(a', /not a regular expression: missing closing \)/],
    ['a'.repeat(1001), /at most 1000/],
    ['a{1000}'.repeat(6), /too large/],
  ])('refusal %#', (pattern, message) => expect(() => compileRegex(pattern)).toThrow(message));
});
