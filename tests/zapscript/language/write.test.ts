import * as fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { asVector, parseScript, writeCommand } from '../../../src-main/zapscript/language/index.ts';
import { hasShared } from '../../support/shared.ts';
import { punctuation } from './arbitraries.ts';
import { vectors } from './vectors.ts';

const meaning = (script) => asVector(script).cmds;
const chained = (commands) => commands.map(writeCommand).join('||');
const RUNS = { seed: 5, numRuns: 2000 };

test.each([
  ['launch', ['SNES/Zelda, The (USA).sfc'], {}, 'SNES/Zelda, The (USA).sfc'],
  ['launch', ["NES/Where's Waldo? (USA).nes"], { launcher: 'x' }, "NES/Where's Waldo? (USA).nes?launcher=x"],
  ['launch', ["'89 Dennou.nes"], {}, "^'89 Dennou.nes"],
  ['launch', ['#1/R^2.md'], {}, '^#1/R^^2.md'],
  ['launch', [['a/', { expression: 'platform' }]], {}, 'a/[[platform]]'],
  ['launch.title', ['NES/Roger Rabbit?'], {}, '@NES/Roger Rabbit^?'],
  ['launch.title', ['Sonic'], {}, '**launch.title:Sonic'],
  ['launch.title', [['NES/', { expression: 'a' }]], {}, '**launch.title:NES/[[a]]'],
  ['echo', ['a, b, c, d'], {}, '**echo:"a, b, c, d"'],
  ['echo', [' a '], {}, '**echo:[[" "]]a[[" "]]'],
  ['http.post', ['http://h/', '', ''], {}, '**http.post:http://h/,,""'],
  ['playlist.play', ['{"id":"a","items":[]}'], { mode: 'a&b' }, '**playlist.play:{"id":"a","items":[]}?mode=a^&b'],
  ['playlist.play', ['{"z":1,"b":2,"a":3}'], {}, `**playlist.play:'{"z":1,"b":2,"a":3}'`],
  ['input.keyboard', ['{', 'a', 'a', '{down}', '{down}'], { speed: '5' }, '**input.keyboard:\\{aa{down*2}?speed=5'],
  ['input.text', ['why? {a}'], {}, '**input.text:why? {a}'],
  ['stop', [], {}, '**stop'],
])('%s %j %j is %s', (name, args, advanced, text) => expect(writeCommand({ name, args, advanced })).toBe(text));

test.each([
  [{ name: 'a||b' }, /only letters, digits and dots/],
  [{ name: 'echo', advanced: { 'a-b': '1' } }, /"a-b" must be/],
  [{ name: 'echo', args: ['a\0**stop'] }, /NUL/],
  [{ name: 'echo', args: [[{ expression: '1]]||**stop||[[1' }]] }, /nor an expression/],
  [{ name: 'input.text', args: ['a||**stop'] }, /Use input.keyboard/],
  [{ name: 'input.text', args: ['a|'] }, /Use input.keyboard/],
  [{ name: 'input.keyboard', args: ['abc'] }, /one character/],
  [{ name: 'echo', args: ['a'.repeat(70_000)] }, /64 KiB/],
])('refusal %#', (command, reason) => expect(() => writeCommand(command)).toThrow(reason));

describe.skipIf(!hasShared)('every vector', () => {
  test('survives being written', () => {
    for (const { script } of vectors.filter(({ cmds }) => cmds?.length)) {
      expect.soft(meaning(chained(parseScript(script).commands)), script).toEqual(meaning(script));
    }
  });
});

test('whatever parses survives being written', async () => {
  await fc.assert(
    fc.property(punctuation, (script) => {
      fc.pre(meaning(script)?.length > 0);
      expect(meaning(chained(parseScript(script).commands))).toEqual(meaning(script));
    }),
    RUNS,
  );
});

test('commands of any punctuation survive, chained', async () => {
  const value = punctuation.map((text) => text.trim());
  const advanced = fc.dictionary(fc.constantFrom('a', 'when', '__proto__'), value);
  const command = fc.oneof(
    fc.record({
      name: fc.constantFrom('launch', 'launch.title', 'echo'),
      args: fc.array(value, { maxLength: 2 }),
      advanced,
    }),
    fc.record({ name: fc.constant('input.keyboard'), args: punctuation.map((text) => [...text]), advanced }),
  );
  await fc.assert(
    fc.property(fc.array(command, { minLength: 1, maxLength: 3 }), (commands) => {
      expect(meaning(chained(commands))).toEqual(
        commands.map(({ name, args, advanced }) => ({ name, args, advArgs: advanced })),
      );
    }),
    RUNS,
  );
});
