import * as fc from 'fast-check';
import { describe, expect, it } from 'vitest';

import { parsePattern } from '../../src-main/output-path/index.ts';
import { FLAGS, VERBS } from '../../src-main/sorter/index.ts';
import { isKindOfRelease, OPTION_GROUPS, withLabels, wordingOf } from '../../src-renderer/sort/options/groups.ts';
import { ON_SCREEN } from '../../src-renderer/sort/options/on-screen.ts';
import { patternFor, wordsOf } from '../../src-renderer/sort/options/patterns.ts';

const WORDED = [ON_SCREEN, ...OPTION_GROUPS.map(({ options }) => options)].flatMap(Object.entries);

describe("the window's wording", () => {
  it('has every option of the sorter', () => {
    expect(Object.keys(FLAGS).filter((name) => !wordingOf(name))).toEqual([]);
  });

  it('has each once, under a label of its own, and nothing that the sorter lacks', () => {
    const exists = (name) =>
      isKindOfRelease(name) ? FLAGS[`no${name}`] && FLAGS[`only${name}`] : FLAGS[name] || VERBS[name];
    expect(WORDED.filter(([name]) => !exists(name))).toEqual([]);
    expect(new Set(WORDED.map(([name]) => name)).size).toBe(WORDED.length);
    expect(new Set(WORDED.map(([, { label }]) => label)).size).toBe(WORDED.length);
  });

  it('has every choice, but for regions and languages, which have names', () => {
    for (const [name, { choices }] of Object.entries(FLAGS)) {
      if (!choices || /Region$|Language$/.test(name)) continue;
      expect(Object.keys(wordingOf(name).choices ?? {}).sort(), name).toEqual([...choices].sort());
    }
  });

  it("has none of the command line's words", () => {
    const texts = [
      ...OPTION_GROUPS.flatMap(({ title, text }) => [title, text]),
      ...WORDED.flatMap(([, { label, hint, choices, needs }]) => [
        label,
        hint,
        needs?.text,
        Object.values(choices ?? {}),
      ]),
    ];
    const jargon = /--|igir|regex|regular expression|\bglob|1G1R|dir2dat|\bthreads?\b|\bcache\b/i;
    expect(texts.flat().filter((text) => jargon.test(text ?? ''))).toEqual([]);
  });

  it("stands in for flags in the sorter's messages, and leaves files' names alone", () => {
    expect(withLabels('it was left alone; --overwrite replaces it')).toBe(
      'it was left alone; “Replace files that are in the way” replaces it',
    );
    expect(withLabels('--patch-only needs --patch.')).toBe('“Write only the patched games” needs “Patches to apply”.');
    for (const text of ['/roms/a--patch b', 'my --patch.ips', '--constructor']) expect(withLabels(text)).toBe(text);
  });
});

describe('words to look for in a name', () => {
  it('are found as they were typed, in any case, and shown again as typed', () => {
    expect(parsePattern(patternFor('mario bros. (usa) [!]')).test('Super Mario Bros. (USA) [!]')).toBe(true);
    expect(parsePattern(patternFor('Bros.')).test('Brosh')).toBe(false);
    const words = fc.string({ minLength: 1 }).filter((text) => !text.startsWith('/'));
    fc.assert(
      fc.property(words, (text) => {
        expect(parsePattern(patternFor(text)).test(`a${text}z`)).toBe(true);
        expect(wordsOf(patternFor(text))).toBe(text);
      }),
    );
  });

  it('may be a pattern between slashes, and a stored pattern is shown as it is', () => {
    expect(patternFor('/^Moon|Sun/')).toBe('/^Moon|Sun/');
    for (const pattern of ['^Moon', '/mario|zelda/i', 'Rev \\d']) expect(wordsOf(pattern)).toBe(pattern);
  });
});
