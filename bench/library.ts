import fs from 'node:fs';
import path from 'node:path';
import zlib from 'node:zlib';

import type { Library, LibraryQuery } from '../src-main/library/index.ts';
import { IndexWriter } from '../src-main/library/database/writer.ts';
import { Services } from '../src-main/services.ts';
import { openCache, openUserData } from '../src-main/store/index.ts';
import { systemById } from '../src-main/systems/index.ts';
import { median, row } from './measure.ts';

export const LIBRARY_COLUMNS = ['library', 'Cartwright', 'compared with', 'ratio'];

const SYSTEMS = ['NES', 'SNES', 'Gameboy', 'GameboyColor', 'GBA', 'MasterSystem', 'GameGear', 'Nintendo64', 'NDS', 'Genesis']; // prettier-ignore
const COMMON = 'Super World Dragon Star Quest Fighter Racing Legend Battle Adventure Soccer Ninja Island Zone'.split(
  ' ',
);
const SYLLABLES = 'ba be bo ca ce chi da do el en fa fi ga gu ha in ja ka ko la li lo ma me mi na no or pa pi qua ra ri ro sa sho ta te to un va wa xe yo za ze'.split(' '); // prettier-ignore
const VERSIONS = ['(USA)', '(Europe) (En,Fr,De)', '(Japan)', '(USA) (Rev 1)', '(Japan) (Beta)'];
const FILES_A_FOLDER = 1000;
const PAGE = 60;

/** The same made-up games every time, a folder at a time. Half of the titles have more than one version. */
function* folders(count: number): Generator<{ folder: string; system: string; files: string[] }> {
  let seed = 1;
  const below = (limit: number): number => (seed = (seed * 48271) % 0x7fffffff) % limit;
  const pick = (list: string[]): string => list[below(list.length)]!;
  const word = (): string => {
    const made = below(4) === 0 ? pick(COMMON) : Array.from({ length: 2 + below(2) }, () => pick(SYLLABLES)).join('');
    return made[0]!.toUpperCase() + made.slice(1);
  };
  const size = Math.min(FILES_A_FOLDER, Math.ceil(count / SYSTEMS.length));
  for (let made = 0, number = 0; made < count; made += size, number++) {
    const system = SYSTEMS[number % SYSTEMS.length]!;
    const extension = systemById(system)!.core?.extension ?? systemById(system)!.extensions[0]!;
    const files = new Set<string>();
    const wanted = Math.min(size, count - made);
    while (files.size < wanted) {
      const title = Array.from({ length: 2 + below(3) }, word).join(' ');
      for (const tags of VERSIONS.slice(0, below(2) ? 1 : 2 + below(below(8) ? 1 : 4))) {
        if (files.size < wanted) files.add(`${title} ${tags}${extension}`);
      }
    }
    yield { folder: path.join(system, `Set ${number}`), system, files: [...files] };
  }
}

/** Fills a home's library with made-up games, on a drive that is not connected. */
export function fillLibrary(home: string, entries: number): void {
  const root = path.join(home, 'unplugged drive');
  const userData = openUserData(home);
  const index = openCache(home);
  userData.prepare('REPLACE INTO library_folders (path, added) VALUES (?, 0)').run(root);
  IndexWriter.write(index, (writer) => {
    const empty = { signature: '', device: 0, inode: 0, entries: 0, claims: [], pictures: [] };
    writer.put({ ...empty, path: root, system: '', games: [] });
    for (const { folder, system, files } of folders(entries)) {
      const games = files.map((file) => ({
        file,
        entry: '',
        name: path.parse(file).name,
        system,
        size: 1,
        stamp: 0,
        discs: 1,
      }));
      writer.put({ ...empty, path: path.join(root, folder), system, games });
    }
  });
  index.exec('UPDATE directories SET offline = 1');
  userData.close();
  index.close();
}

/** Milliseconds of processor time, which other programs disturb less than they do the clock. */
async function cost(work: () => unknown, times = 1): Promise<number> {
  const before = process.cpuUsage();
  for (let left = times; left > 0; left--) await work();
  const { user, system } = process.cpuUsage(before);
  return (user + system) / 1000 / times;
}

/** Measures in turns, so that all see the same machine. */
async function medians(rounds: number, ...runs: (() => Promise<number>)[]): Promise<number[]> {
  const costs = runs.map((): number[] => []);
  for (let left = rounds; left > 0; left--) for (const [at, run] of runs.entries()) costs[at]!.push(await run());
  return costs.map(median);
}

function compare(what: string, ours: number, other: string, theirs: number): void {
  row(what, `${ours.toFixed(1)} ms`, `${other}: ${theirs.toFixed(1)} ms`, `${(ours / theirs).toPrecision(2)}×`);
}

async function withLibrary<T>(home: string, use: (library: Library) => Promise<T>): Promise<T> {
  const services = new Services(home);
  try {
    return await use(services.library);
  } finally {
    await services.close();
  }
}

function walk(folder: string): void {
  for (const name of fs.readdirSync(folder))
    if (fs.statSync(`${folder}/${name}`).isDirectory()) walk(`${folder}/${name}`);
}

/** A zip of one stored byte. */
function zipOf(name: string): Buffer {
  const text = Buffer.from(name);
  const local = Buffer.alloc(30);
  const central = Buffer.alloc(46);
  const end = Buffer.alloc(22);
  local.writeUInt32LE(0x04034b50);
  for (const [at, value] of [zlib.crc32('x'), 1, 1, text.length].entries()) local.writeUInt32LE(value, 14 + 4 * at);
  central.writeUInt32LE(0x02014b50);
  local.copy(central, 16, 14, 28);
  end.writeUInt32LE(0x06054b50);
  for (const [at, value] of [0x10001, 46 + text.length, 31 + text.length].entries())
    end.writeUInt32LE(value, 8 + 4 * at);
  return Buffer.concat([local, text, Buffer.from('x'), central, text, end]);
}

async function indexing(scratch: string, count: number, kind: 'files' | 'zips'): Promise<void> {
  const root = path.join(scratch, kind);
  const home = path.join(scratch, 'index-home');
  for (const { folder, files } of folders(count)) {
    fs.mkdirSync(path.join(root, folder), { recursive: true });
    for (const file of files) {
      if (kind === 'zips') fs.writeFileSync(path.join(root, folder, `${path.parse(file).name}.zip`), zipOf(file));
      else fs.writeFileSync(path.join(root, folder, file), 'x');
    }
  }
  const scan = (): Promise<number> => withLibrary(home, (library) => (library.add(root), cost(() => library.scan())));
  const [bare, first, again] = await medians(
    5,
    () => cost(() => walk(root)),
    () => (fs.rmSync(home, { recursive: true, force: true }), scan()),
    scan,
  );
  if (await withLibrary(home, async (library) => library.browsing.tiles({}, 0, 1).length === 0))
    throw new Error('No game was found.');
  compare(`index ${count.toLocaleString('en')} ${kind}`, first!, 'a walk that stats them', bare!);
  compare('the same again, nothing changed', again!, 'that walk', bare!);
}

function filled(scratch: string, entries: number): string {
  const home = path.join(scratch, `home-${entries}`);
  if (!fs.existsSync(home)) fillLibrary(home, entries);
  return home;
}

async function searching(scratch: string): Promise<void> {
  const home = filled(scratch, 500_000);
  const index = openCache(home);
  const like = index.prepare('SELECT id FROM games WHERE name LIKE ? ORDER BY name LIMIT ?');
  const scanFor = (text: string): Promise<number> => cost(() => like.all(`%${text.replaceAll(' ', '%')}%`, PAGE));
  await withLibrary(home, async (library) => {
    const cold = await cost(() => library.browsing.tiles({ text: 'no such game' }, 0, PAGE));
    compare('the first search of 500,000, which loads the pages', cold, 'LIKE', await scanFor('no such game'));
    for (const text of ['z', 'ze', 'dragon', 'zeko', 'super ninja quest', 'kamilo baro', 'no such game']) {
      const ours = (): Promise<number> => cost(() => library.browsing.tiles({ text }, 0, PAGE), 5);
      const [page, scan] = await medians(5, ours, () => scanFor(text));
      compare(`search for "${text}"`, page!, 'LIKE', scan!);
    }
    for (const text of ['z', 'dragon']) {
      const [counts, scan] = await medians(
        5,
        () => cost(() => library.browsing.systemCounts({ text })),
        () => scanFor(text),
      );
      compare(`count every console's matches for "${text}"`, counts!, 'LIKE', scan!);
    }
  });
  index.close();
}

async function opening(scratch: string): Promise<void> {
  const homes = [filled(scratch, 500_000), filled(scratch, 500)];
  const open = (query: LibraryQuery, limit: number) => (home: string) => () =>
    cost(() =>
      withLibrary(home, async (library) => {
        const shelves = library.browsing
          .systemCounts(query)
          .systems.filter(({ system }) => system === (query.system ?? system));
        library.browsing.tiles(query, 0, limit);
        library.browsing.letters(query);
        library.browsing.tags();
        library.browsing.tiles(query, shelves.reduce((sum, { tiles }) => sum + tiles, 0) - limit, limit);
      }),
    );
  for (const [what, run] of [
    ['the library', open({}, PAGE)],
    ['one console', open({ system: 'SNES' }, 24)],
  ] as const) {
    const [large, small] = await medians(41, ...homes.map(run));
    compare(`open ${what} with 500,000: shelves, letters, tags, first and last page`, large!, 'with 500', small!);
  }
}

export const LIBRARY: Record<string, (scratch: string) => Promise<void>> = {
  'library-index': (scratch) => indexing(scratch, 100_000, 'files'),
  'library-zips': (scratch) => indexing(scratch, 20_000, 'zips'),
  'library-search': searching,
  'library-open': opening,
};
