import fs from 'node:fs';
import os from 'node:os';
import path from 'node:path';

import * as fc from 'fast-check';
import { afterAll, describe, expect, it } from 'vitest';

import { escapeOutputPath, parseTemplate } from '../../src-main/output-path/index.ts';

const top = fs.mkdtempSync(path.join(os.tmpdir(), 'brackets-')).replaceAll('\\', '/');
afterAll(() => fs.rmSync(top, { recursive: true }));

function made(name: string): string {
  fs.mkdirSync(`${top}/${name}`, { recursive: true });
  return `${top}/${name}`;
}

describe('brackets in an output path', () => {
  it('are literal when doubled, before and after a token', () => {
    expect(parseTemplate('Games {{old}}/<<2>>/{es}/{{{region}}}')).toMatchObject({
      root: 'Games {old}/<2>/',
      steps: [
        ['', 'es', ''],
        ['{', 'region', '}'],
      ],
    });
  });

  it.for(['Games {old}', 'Half {', 'Two {{x}}', '{a}/{b}'])('are literal in the existing folder %s', (name) => {
    const folder = made(name);
    expect(parseTemplate(folder).root).toBe(folder);
    expect(parseTemplate(`${folder}/{mister}`)).toMatchObject({ root: `${folder}/`, tokens: ['mister'] });
    expect(() => parseTemplate(`${folder}/{mistre}`)).toThrow(/Did you mean \{mister\}/);
  });

  it('stay a token although a folder has that name, unless they are escaped', () => {
    const folder = made('{es}');
    expect(parseTemplate(folder).tokens).toEqual(['es']);
    expect(parseTemplate(escapeOutputPath(folder))).toMatchObject({ root: folder, tokens: [] });
  });

  it('are refused around a token when doubled', () => {
    expect(() => parseTemplate(`${top}/{{mister}}`)).toThrow(/Did you mean \{mister\}/);
  });

  it("keep a token that was saved in a profile's destination", () => {
    expect(parseTemplate(escapeOutputPath(`${top}/New {1}/{mister}`))).toMatchObject({
      root: `${top}/New {1}/`,
      tokens: ['mister'],
    });
  });

  it('give back any folder that was escaped', () => {
    const name = fc.string({ unit: fc.constantFrom('{', '}', '<', '>', 'x', ' '), minLength: 1 });
    fc.assert(
      fc.property(fc.array(name, { minLength: 1, maxLength: 3 }), (names) => {
        const folder = `${top}/absent/${names.join('/')}`;
        expect(parseTemplate(`${escapeOutputPath(folder)}/{es}`)).toMatchObject({ root: `${folder}/`, tokens: ['es'] });
      }),
      { seed: 1 },
    );
  });
});
