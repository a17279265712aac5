import * as fc from 'fast-check';
import { describe, expect, it } from 'vitest';

import { BUILT_IN_CONSOLES } from '../../src-main/output-path/consoles.ts';
import { expand, legalName, legalPath, parseConsoleTokens, parseTemplate } from '../../src-main/output-path/index.ts';

const subject = (more = {}) => ({
  dat: { name: 'Nintendo - Game Boy', description: 'Nintendo - Game Boy (2026)' },
  game: { name: 'Wave (USA, Europe) (En,Fr) (Beta)', roms: [], categories: ['Games'], genre: 'Racing' },
  console: BUILT_IN_CONSOLES.byDatName('Nintendo - Game Boy'),
  inputDirname: 'ROMs/old',
  outputBasename: 'Wave v1.2.gb',
  ...more,
});
const folders = (text, more) => expand(parseTemplate(`out/${text}`), subject(more)).folders;

describe('tokens', () => {
  it.for(
    Object.entries({
      '{datName}': ['Nintendo - Game Boy'],
      '{datDescription}': ['Nintendo - Game Boy (2026)'],
      '{region}/{language}': ['USA/EN', 'USA/FR', 'EUR/EN', 'EUR/FR'],
      '{region}/x-{region}': ['USA/x-USA', 'EUR/x-EUR'],
      '{type}/{category}/{genre}': ['Beta/Games/Racing'],
      '{inputDirname}': ['ROMs/old'],
      '{outputBasename}/{outputName}/{outputExt}': ['Wave v1.2.gb/Wave v1.2/gb'],
      '{adam} {batocera} {crossmix} {es} {funkeyos} {jelos} {minui} {mister}': [
        'GB gb GB gb Game Boy gb Game Boy (GB) Gameboy',
      ],
      '{miyoocfw} {onion} {pocket} {retrodeck} {rocknix} {romm} {spruce} {twmenu}': ['GB GB gb gb gb gb GB gb'],
      '<mister>': ['Gameboy'],
    }),
  )('%s', ([text, expected]) => {
    expect(folders(text)).toEqual(expected);
  });

  it.for([
    ['out/{mistre}', /Unknown token \{mistre\}.*Did you mean \{mister\}/],
    ['out/<Mister>', /Did you mean \{mister\}/],
    ['out/{dat}', /Did you mean \{datName\}/],
    ['out/{constructor}', /Unknown token/],
    ['out/{mister', /no partner/],
    ['out/{mister}/../..', /cannot go up/],
  ])('%s is refused', ([text, message]) => {
    expect(() => parseTemplate(text)).toThrow(message);
  });

  it('says why a game has no folder', () => {
    const psp = BUILT_IN_CONSOLES.byDatName('Sony - PlayStation Portable');
    expect(expand(parseTemplate('{mister}'), subject({ console: psp })).missing).toMatch(/has no folder on MiSTer/);
    expect(expand(parseTemplate('{region}'), subject({ game: { name: 'X', roms: [] } })).missing).toBe(
      'It has no region for {region}',
    );
  });
});

describe('custom consoles', () => {
  const table = (consoles) => parseConsoleTokens(JSON.stringify({ consoles }), 'tokens.json');

  it('take the last match, and replace the built-in tokens', () => {
    const consoles = table([
      { datNameRegex: '/GB|Game ?Boy/i', extensions: ['.gb', '.gbc'], tokens: { ipsum: 'gb' } },
      { datNameRegex: '/GBC|Game ?Boy Color/ig', extensions: ['.gbc'], tokens: { ipsum: 'gbc' } },
    ]);
    const found = ['game boy color', 'game boy color', 'Gameboy']
      .map(consoles.byDatName)
      .concat(consoles.byExtension('.GBC'));
    expect(found.map((console) => expand(parseTemplate('{ipsum}', consoles), subject({ console })).folders)).toEqual([
      ['gbc'],
      ['gbc'],
      ['gb'],
      ['gbc'],
    ]);
    expect(() => parseTemplate('{mister}', consoles)).toThrow(/Unknown token/);
  });

  it('name the file and the field that is wrong', () => {
    expect(() => parseConsoleTokens('{', 'tokens.json')).toThrow(/^tokens.json: not valid JSON/);
    expect(() => table([{ datNameRegex: '(', tokens: {} }])).toThrow(
      /^tokens.json: consoles\[0\].datNameRegex is wrong/,
    );
    expect(() => table([{ tokens: { a: 1 } }])).toThrow(/consoles\[0\].tokens/);
  });
});

describe('names', () => {
  const nasty = fc.string({
    unit: fc.constantFrom(
      'a',
      '.',
      '..',
      '/',
      '\\',
      ':',
      ' ',
      '*',
      '\0',
      'é'.repeat(70),
      'NUL',
      'C:',
      '{mister}',
      '\uD800',
    ),
  });

  function expectLegal(relative) {
    for (const name of relative.split('/')) {
      // eslint-disable-next-line no-control-regex
      expect(name).toMatch(/^(?!nul(\.|$))[^\x00-\x1f"*:<>?\\|]*[^\x00-\x1f"*:<>?\\|. ]$/i);
      expect(Buffer.byteLength(name)).toBeLessThanOrEqual(255);
    }
  }

  it('from any text are legal everywhere, lead nowhere else, and are left alone once legal', async () => {
    await fc.assert(
      fc.property(nasty, (text) => {
        expectLegal(legalPath(text));
        expect(legalPath(legalPath(text))).toBe(legalPath(text));
        expectLegal(
          folders('{datName}/x{genre}', { dat: { name: text }, game: { name: '', roms: [], genre: `${text}a` } })[0],
        );
      }),
    );
  });

  it.for([
    ['Odd: A? "q".gb', 'Odd; A_ _q_.gb'],
    ['con.gb', 'con_.gb'],
    ['Contra (USA).nes', 'Contra (USA).nes'],
    ['Donkey Kong Jr.', 'Donkey Kong Jr'],
    ['..', '_'],
  ])('%s becomes %s', ([given, expected]) => {
    expect(legalName(given)).toBe(expected);
  });

  it('that are too long keep their extension, and stay different', () => {
    const [one, two] = ['1', '2'].map((end) => legalName(`${'x'.repeat(300)}${end}.sfc`));
    expect(one).toMatch(/^x{242}~[\da-f]{8}\.sfc$/);
    expect(two).not.toBe(one);
  });
});
