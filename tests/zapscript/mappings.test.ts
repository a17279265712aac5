import fs from 'node:fs';
import path from 'node:path';

import * as fc from 'fast-check';
import { expect, it } from 'vitest';

import { testOf } from '../../src-main/zapscript/mappings/rule.ts';
import { writeFiles } from '../support/collection.ts';
import { runtime } from '../support/runtime.ts';

const entry = (pattern, word, key) =>
  `[[mappings.entry]]\n${key ? `token_key = '${key}'\n` : ''}match_pattern = '${pattern}'\nzapscript = '**echo:${word}'\n`;
const DRAFT = { label: '', enabled: true, field: 'uid', match: 'exact', pattern: '04aa', script: '**echo:stored' };

async function mapped(files) {
  const here = await runtime();
  const write = (more) => writeFiles(path.join(here.box.home, 'mappings'), more);
  write(files);
  return {
    ...here,
    write,
    echo: async (token) => (await here.runtime.tokens.run({ text: '**echo:own', ...token })).log[0],
  };
}

it('matches exactly, by glob and by regex, on each field, in the order of the files', async () => {
  const { echo } = await mapped({
    'b/late.toml': entry('*', 'any data', 'data'),
    'a.toml':
      entry('04:AA BB', 'exact') +
      entry('978*1', 'glob') +
      entry('/^GAME-\\d{4}$/', 'regex', 'value') +
      entry('*0327*', 'data', 'data'),
    'notes.txt': 'no TOML',
  });
  expect(await echo({ uid: '04aabb' })).toBe('exact');
  expect(await echo({ uid: '04aabbcc' })).toBe('own');
  expect(await echo({ uid: '97851' })).toBe('glob');
  expect(await echo({ uid: '197851' })).toBe('own');
  expect(await echo({ text: 'GAME-1234' })).toBe('regex');
  expect(await echo({ data: 'ff0327' })).toBe('data');
  expect(await echo({ data: 'ff' })).toBe('any data');
});

it.for([
  ['UTF-8 with a mark', (text) => `\uFEFF${text}`],
  ['UTF-16', (text) => Buffer.from(`\uFEFF${text}`, 'utf16le')],
  ['Windows-1252', (text) => Buffer.from(text, 'latin1')],
])('reads a file that Windows saved as %s', async ([, encode]) => {
  const { echo } = await mapped({ 'A.TOML': encode(entry('Pokémon', 'é', 'value').replaceAll('\n', '\r\n')) });
  expect(await echo({ text: 'Pokémon' })).toBe('é');
});

it('follows changes to the files, and lets the database win', async () => {
  const {
    echo,
    write,
    box,
    runtime: { call },
  } = await mapped({ 'a.toml': entry('04aa', 'first') });
  const token = { uid: '04AA' };
  expect(await echo(token)).toBe('first');
  write({ 'a.toml': entry('04aa', 'second') });
  expect(await echo(token)).toBe('second');
  const id = await call('addMapping', DRAFT);
  expect(await echo(token)).toBe('stored');
  await call('updateMapping', { id, enabled: false });
  expect(await echo(token)).toBe('second');
  fs.rmSync(path.join(box.home, 'mappings'), { recursive: true });
  expect(await echo(token)).toBe('own');
  await call('deleteMapping', id);
  await expect(call('deleteMapping', id)).rejects.toThrow(/no mapping/);
});

it('names each fault once, and uses the rest', async () => {
  const { echo, notices } = await mapped({
    'a.toml': '[[mappings.entry]\n',
    'b.toml': `${entry('/(/', 'x')}${entry('1', 'x', 'colour')}[[mappings.entry]]\nmatch_pattern = 978\n${entry('1', 'good')}`,
    'c.toml': '[mappings.entry]\nmatch_pattern = "1"',
  });
  expect([await echo({ uid: '1' }), await echo({ uid: '1' })]).toEqual(['good', 'good']);
  expect(notices).toEqual(
    [
      /a\.toml: line 1/,
      /b\.toml: entry 1: /,
      /entry 2: token_key/,
      /entry 3: match_pattern.*quotes/,
      /c\.toml: it has no/,
    ].map((pattern) => expect.stringMatching(pattern)),
  );
});

it('stores no mapping that cannot work, and says when a token has none', async () => {
  const here = await runtime();
  for (const wrong of [{ match: 'regex', pattern: '(?<=a' }, { pattern: ' : ' }, { script: '**echo:"' }])
    await expect(here.runtime.call('addMapping', { ...DRAFT, ...wrong })).rejects.toThrow(/not saved/);
  await expect(here.run({ uid: '04aa' })).rejects.toThrow(/04aa holds no script/);
});

it('ends on patterns that would backtrack for ever', () => {
  const token = { text: `${'a'.repeat(60_000)}!` };
  expect(testOf({ field: 'text', match: 'regex', pattern: '^(a+)+$' })(token)).toBe(false);
  expect(testOf({ field: 'text', match: 'glob', pattern: `${'*a'.repeat(50)}*b*` })(token)).toBe(false);
});

it('globs as a regex would', async () => {
  const word = (letters) => fc.string({ unit: fc.constantFrom(...letters), minLength: 1, maxLength: 7 });
  await fc.assert(
    fc.property(word('ab*'), word('ab'), (pattern, text) => {
      const expected = new RegExp(`^${pattern.replaceAll('*', '.*')}$`).test(text);
      expect(testOf({ field: 'text', match: 'glob', pattern })({ text })).toBe(expected);
    }),
    { numRuns: 2000 },
  );
});
