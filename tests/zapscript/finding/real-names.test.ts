import fs from 'node:fs';
import path from 'node:path';

import { afterAll, beforeAll, describe, expect, it, onTestFinished } from 'vitest';

import { loadDats } from '../../../src-main/dat/index.ts';
import { sharedTitle, titleKey } from '../../../src-main/library/index.ts';
import { ListedTitles } from '../../../src-main/library/database/listed-titles.ts';
import { statementsOf } from '../../../src-main/library/database/statements.ts';
import { IndexWriter } from '../../../src-main/library/database/writer.ts';
import { Services } from '../../../src-main/services.ts';
import { openCache } from '../../../src-main/store/index.ts';
import { systemByDatName } from '../../../src-main/systems/index.ts';
import { Finder } from '../../../src-main/zapscript/finding/index.ts';
import { formsOf } from '../../../src-main/zapscript/finding/wording.ts';
import { temporaryFolder } from '../../support/collection.ts';
import { hasShared, shared } from '../../support/shared.ts';

// EVERY_NAME=1 asks for every title and prints the rates of docs/finding-games.md; EVERY_NAME=list names the misses too.
const every = process.env.EVERY_NAME;
const sample = (all, step) => all.filter((_, at) => every || at % step === 0);
const keyOf = (title) => titleKey(title).toLowerCase();

const isSameTitle = (a, b) => keyOf(a) === keyOf(b) || formsOf(a)[0].slug === formsOf(b)[0].slug;

function rate(what, failures, total) {
  if (every)
    process.stdout.write(`${what}: ${failures.length} of ${total}, ${((100 * failures.length) / total).toFixed(2)}%\n`);
  if (every === 'list') process.stdout.write(failures.map((failure) => `  ${what}| ${failure}\n`).join(''));
  expect(total).toBeGreaterThan(20);
  return failures.length / total;
}

/** Changes a letter in the middle of a title's longest word, if that has six. */
const inLongestWord = (change) => (title) => {
  const [word] = (title.match(/[A-Za-z][a-z]{5,}/g) ?? []).sort((a, b) => b.length - a.length);
  const at = word && word.length >> 1;
  return word ? title.replace(word, word.slice(0, at) + change(word.slice(at))) : title;
};
const ROMAN = { II: '2', III: '3', IV: '4', VI: '6', VII: '7', VIII: '8', 2: 'II', 3: 'III', 4: 'IV' };
/** Each with the share of titles that may be missed. */
const CHANGES = {
  'no case or punctuation': [
    0.005,
    (title) =>
      title
        .toLowerCase()
        .replace(/['.]/g, '')
        .replace(/[-,!?:]/g, ' '),
  ],
  'no articles': [0.02, (title) => title.replace(/\b(?:The|the|A|a) (?=\w)/g, '')],
  'and for &': [0.02, (title) => title.replace(/ (&|and) /, (_, and) => (and === '&' ? ' and ' : ' & '))],
  'other numerals': [
    0.02,
    (title) => title.replace(/(?<= )(?:I[IV]|III|VI{1,3}|[234])(?= |$)/, (number) => ROMAN[number]),
  ],
  'no subtitle after a number': [0.3, (title) => title.replace(/(?<=^[^-]* (?:\d|I[IV]|III)) - .*/, '')],
  'no subtitle': [0.8, (title) => title.replace(/ - .*/, '')],
  'two letters swapped': [0.03, inLongestWord((rest) => rest[1] + rest[0] + rest.slice(2))],
  'a letter doubled': [0.03, inLongestWord((rest) => rest[0] + rest)],
  'a letter dropped': [0.1, inLongestWord((rest) => rest.slice(1))],
  'a letter changed': [0.15, inLongestWord((rest) => (rest[0] === 'e' ? 'a' : 'e') + rest.slice(1))],
};

describe.skipIf(!hasShared)('on the names of real catalogues', { timeout: every ? 3_600_000 : 120_000 }, () => {
  let home, services, index, finder, titles;
  const listed = new ListedTitles();
  const found = (system, title) => finder.lookup(system, title)?.game.title;

  beforeAll(async () => {
    home = temporaryFolder();
    services = new Services(home);
    index = openCache(home);
    finder = new Finder(services.library);
    const { dats } = await loadDats([path.join(shared, 'dats')]);
    const bySystem = new Map();
    IndexWriter.write(index, (writer) => {
      for (const dat of dats) {
        const system = systemByDatName(dat.name)?.id ?? 'Arcade';
        const names = [...new Set(dat.games.map(({ name, description }) => description ?? name))];
        const games = names.map((name, at) => ({
          file: `${at}.bin`,
          entry: '',
          name,
          system,
          size: 1,
          stamp: 0,
          discs: 1,
        }));
        const empty = { signature: '', device: 0, inode: 0, entries: 0, claims: [], pictures: [] };
        writer.put({ ...empty, path: path.join(home, path.basename(dat.source)), system, games });
        for (const name of names) listed.add(system, name);
        for (const title of names.map(sharedTitle)) bySystem.set(`${system}/${keyOf(title)}`, { system, title });
      }
    });
    titles = [...bySystem.values()];
  }, 120_000);

  afterAll(async () => {
    index.close();
    await services.close();
    fs.rmSync(home, { recursive: true, force: true });
  });

  it('takes a short name among all of a series', () => {
    listed.store(statementsOf(index), 'these');
    onTestFinished(() => void index.exec('DELETE FROM listed_titles'));
    expect(found('Genesis', 'Sonic')).toBe('Sonic The Hedgehog');
    expect(found('Genesis', 'Sonic 2')).toBe('Sonic The Hedgehog 2');
    expect(found('SNES', 'Zelda: A Link to the Past')).toBe('The Legend of Zelda - A Link to the Past');
    expect(found('GameboyColor', 'Zelda')).toBeUndefined();
  });

  it('finds every version again by its portable title, whatever regions are preferred', () => {
    const games = sample(index.prepare('SELECT id, name FROM games').all(), 20);
    const written = games.map(({ id }) => finder.portableTitle(id));
    const nameOf = index.prepare('SELECT name FROM games WHERE id = ?').pluck();
    services.settings.write({ ...services.settings.read(), preferredRegions: ['JPN', 'GER', 'EUR'] });
    const lost = games.flatMap(({ name }, at) => {
      const [, system, title] = /^(.*?)\/(.*)$/.exec(written[at]);
      const again = nameOf.get(finder.lookup(system, title)?.game.id ?? 0);
      return again === name ? [] : [`${name} → ${written[at]} → ${again}`];
    });
    rate('portable titles that lead elsewhere', lost, games.length);
    expect(lost).toEqual([]);
  });

  it.each([
    ['without DATs', 0.04, new ListedTitles()],
    ['with DATs', 0.01, listed],
  ])('seldom starts anything for a title that has been taken out, %s', (how, most, known) => {
    known.store(statementsOf(index), 'these');
    onTestFinished(() => void index.exec('DELETE FROM listed_titles'));
    const asked = sample(titles, 25);
    const hide = index.prepare(`UPDATE games SET system = 'hidden' WHERE title_key = ? AND system = ?`);
    const show = index.prepare(`UPDATE games SET system = ? WHERE title_key = ? AND system = 'hidden'`);
    const respelled = [];
    const others = [];
    for (const { system, title } of asked) {
      hide.run(titleKey(title), system);
      const got = found(system, title);
      show.run(system, titleKey(title));
      if (got) (isSameTitle(got, title) ? respelled : others).push(`${system}/${title} → ${got}`);
    }
    // Such as "Rambo 3" for "Rambo III".
    rate(`${how}, started another spelling`, respelled, asked.length);
    expect(rate(`${how}, started another title`, others, asked.length)).toBeLessThan(most);
  });

  it.each(Object.entries(CHANGES))('finds titles with %s', (what, [most, change]) => {
    const known = new Set(titles.map(({ system, title }) => `${system}/${keyOf(title)}`));
    const changed = titles
      .map(({ system, title }) => ({ system, title, typed: change(title) }))
      .filter(
        ({ system, title, typed }) =>
          typed !== title && (keyOf(typed) === keyOf(title) || !known.has(`${system}/${keyOf(typed)}`)),
      );
    const asked = sample(changed, Math.ceil(changed.length / 150));
    const outcomes = asked.map((one) => ({ ...one, got: found(one.system, one.typed) }));
    const shown = ({ system, title, typed, got }) => `${system}/${typed} [${title}] → ${got}`;
    const missed = outcomes.filter(({ got }) => got === undefined).map(shown);
    const wrong = outcomes.filter(({ got, title }) => got !== undefined && !isSameTitle(got, title)).map(shown);
    expect(rate(`${what}, missed`, missed, asked.length)).toBeLessThan(most);
    expect(rate(`${what}, another title`, wrong, asked.length)).toBeLessThan(what.includes('subtitle') ? 0.05 : 0.01);
  });
});
