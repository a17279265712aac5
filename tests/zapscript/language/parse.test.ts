import * as fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { UserError } from '../../../src-main/base/index.ts';
import {
  asVector,
  MAX_JSON_DEPTH,
  MAX_SCRIPT_BYTES,
  parseScript,
  ScriptError,
} from '../../../src-main/zapscript/language/index.ts';
import { hasShared } from '../../support/shared.ts';
import { punctuation } from './arbitraries.ts';
import { vectors } from './vectors.ts';

const first = (script) => parseScript(script).commands[0];

function failure(script) {
  try {
    parseScript(script);
  } catch (error) {
    return error;
  }
  throw new Error(`${script} parsed`);
}

describe.skipIf(!hasShared)("Zaparoo's results", () => {
  test('are ours, for every vector', () => {
    expect(vectors.length).toBeGreaterThan(500);
    for (const vector of vectors) expect.soft(asVector(vector.script)).toEqual(vector);
  });
});

test('a script is commands, with their places, and traits', () => {
  const script = ' NES/[[platform]].nes?launcher=x||#n=2||**Delay:5';
  const path = ['NES/', { expression: 'platform' }, '.nes'];
  expect(parseScript(script)).toEqual({
    commands: [
      { name: 'launch', args: [path], whole: path, advanced: new Map([['launcher', ['x']]]), start: 1, end: 32 },
      { name: 'delay', args: [['5']], whole: ['5'], advanced: new Map(), start: 40, end: script.length },
    ],
    traits: new Map([['n', 2]]),
  });
});

test.each([
  ['**launch:/a/Some Game (USA, Europe).md', ['/a/Some Game (USA, Europe).md']],
  ['**launch: a (En,Fr) ,  b.md ?launcher=x', ['a (En,Fr) ,  b.md']],
  ['**launch:a, [[b]],', ['a, ', { expression: 'b' }, ',']],
  ['**launch:"a, b"', ['a, b']],
  ['@SNES/Zelda, The', ['SNES/Zelda, The']],
  ['**input.text:a, b\n||**stop', ['a, b\n']],
  ['**stop', []],
])('the whole argument of %j', (script, whole) => expect(first(script).whole).toEqual(whole));

test.each([
  ['**echo:a,"open', 9, /never closed/],
  ['**stop||**echo:[[1', 15, /no closing \]\]/],
  ['**cmd:{"a":1,}', 13, /JSON is not valid/],
  ['**cmd:{"a":1', 6, /no closing \}/],
  ['**:x', 2, /name must follow/],
  ['#my-trait', 3, /trait's name/],
  ['#a=[1', 3, /no closing \]/],
  ['**input.keyboard:ab{c*1001}', 19, /at most 1000/],
  ['{"a":1}', 0, /cannot begin with JSON/],
  ['', 0, /empty/],
])('%j is refused at %i', (script, position, reason) => {
  const error = failure(script);
  expect(error).toBeInstanceOf(UserError);
  expect(error.position).toBe(position);
  expect(error.message).toMatch(reason);
  expect(error.message).toContain(`character ${position + 1}:`);
});

test('JSON keys are sorted as bytes, even those that look like numbers', () => {
  expect(first('**c:{"🎮":1,"\uffff":2,"9":-0,"10":"<"}').args).toEqual([
    ['{"10":"\\u003c","9":-0,"\uffff":2,"🎮":1}'],
  ]);
});

test('__proto__ is only data', () => {
  const vector = asVector('**traits:{"__proto__":{"bad":1}}||**c?__proto__=x');
  expect(JSON.stringify([vector.traits, vector.cmds[0].advArgs])).toBe('[{"__proto__":{"bad":1}},{"__proto__":"x"}]');
  expect(vector.traits.bad).toBeUndefined();
});

describe('limits', () => {
  test('length, in bytes', () => {
    expect(first('a'.repeat(MAX_SCRIPT_BYTES)).name).toBe('launch');
    expect(failure('a'.repeat(MAX_SCRIPT_BYTES + 1)).message).toMatch(/64 KiB/);
    expect(failure('é'.repeat(MAX_SCRIPT_BYTES)).position).toBe(MAX_SCRIPT_BYTES / 2);
  });

  test('nesting of JSON', () => {
    const nested = (depth) => `**c:${'{"a":'.repeat(depth)}1${'}'.repeat(depth)}`;
    expect(first(nested(MAX_JSON_DEPTH)).args).toHaveLength(1);
    expect(failure(nested(MAX_JSON_DEPTH + 1)).message).toMatch(/nested more than/);
  });

  test('keys, in a command and in a script', () => {
    const full = '**input.keyboard:{"abcde"*1000}';
    expect(first(full).args).toHaveLength(5000);
    expect(failure(`${full}f`).message).toMatch(/at most 5000 keys/);
    expect(failure(`**input.text:${'a'.repeat(5001)}`).message).toMatch(/at most 5000 keys/);
    expect(failure(`${full}||`.repeat(11)).message).toMatch(/at most 50000 keys/);
  });
});

test('any text parses, with its commands in order, or is refused at a place inside it', async () => {
  await fc.assert(
    fc.property(fc.oneof(punctuation, fc.string({ unit: 'binary' })), (script) => {
      if (asVector(script).error) {
        const error = failure(script);
        expect(error).toBeInstanceOf(ScriptError);
        expect(error.position).toBeLessThanOrEqual(script.length);
        return;
      }
      const places = [0, ...parseScript(script).commands.flatMap(({ start, end }) => [start, end]), script.length];
      expect(places).toEqual(places.toSorted((a, b) => a - b));
    }),
    { seed: 5, numRuns: 3000 },
  );
});
