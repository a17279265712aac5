import path from 'node:path';

import { stringify } from 'csv-stringify/sync';

import { type Dat, type Game, logiqxXml } from '../dat/index.ts';
import { KINDS, kindTest } from '../names/index.ts';
import { canonical, occupantOf, writeWhole } from '../files/index.ts';
import { legalName } from '../output-path/index.ts';
import { withDate } from './dates.ts';
import { append } from './model.ts';
import type { SortPlan } from './plan.ts';
import type { Selection } from './select.ts';

// The columns are igir's, so that spreadsheets and scripts made for its report work on ours.
const KIND_COLUMNS = KINDS.filter((kind) => !['bios', 'device', 'unverified'].includes(kind));
const COLUMNS = ['DAT Name', 'Game Name', 'Status', 'ROM Files', 'Patched', 'BIOS', 'Retail Release'].concat(
  KIND_COLUMNS.map((kind) => kind[0]!.toUpperCase() + kind.slice(1)),
);
const NO_TRAITS = COLUMNS.slice(4)
  .map(() => false)
  .join();
const ROWS_AT_ONCE = 250;

export type Row = [dat: string, game: string, status: string, files: string, traits: string];

function traitsOf(game: Game): string {
  const is = kindTest(game);
  let traits = `${'patched' in game},${is('bios')},${is('retail')}`;
  for (const kind of KIND_COLUMNS) traits += is(kind) ? ',true' : ',false';
  return traits;
}

/** Quotes a CSV cell. One that starts like a formula gets a leading quote, so that no spreadsheet runs it. */
function cell(text: string): string {
  if (/^[\w/][^"\n\r]*$|^$/.test(text)) return text.includes(',') ? `"${text}"` : text;
  return stringify([[text]], { escape_formulas: true, eof: false, quoted_match: /[\r\n]/ });
}

/** Compares games by name. It keeps no keys: one for each game of a huge DAT would not fit in memory. */
export function byName(a: Game, b: Game): number {
  const first = a.name.toLowerCase();
  const second = b.name.toLowerCase();
  return first < second ? -1 : first > second ? 1 : 0;
}

export function gameRow(dat: Dat, game: Game, status: 'FOUND' | 'INCOMPLETE' | 'MISSING', files: string[] = []): Row {
  return [dat.name, game.name, status, files.join('|'), traitsOf(game)];
}

export const fileRow = (status: string, file: string): Row => ['', '', status, file, NO_TRAITS];

function* rowsOf({ selections, gameFiles, leftOut, cleaning, options }: SortPlan): Generator<Row> {
  const filesOf = new Map<Game, string[]>();
  for (const { game, path: file } of gameFiles) append(filesOf, game, file);
  for (const { dat, found, missing, empty } of selections) {
    const lacking = new Set(found.filter(({ complete }) => !complete).map(({ game }) => game));
    const absent = lacking.size > 0 ? missing.filter((game) => !lacking.has(game)) : missing;
    const games = found.map(({ game }) => game).concat(absent, empty);
    for (const game of games.sort(byName)) {
      const files = filesOf.get(game);
      const status = lacking.has(game) ? 'INCOMPLETE' : files || game.roms.length === 0 ? 'FOUND' : 'MISSING';
      yield gameRow(dat, game, status, files);
    }
  }
  const used = new Set(gameFiles.map(({ path: file }) => file));
  const unused = new Map<string, string>();
  for (const { path: file, kind, partly } of leftOut) {
    if (!partly && !used.has(file) && unused.get(file) !== 'DUPLICATE')
      unused.set(file, kind === 'duplicate' ? 'DUPLICATE' : 'UNUSED');
  }
  for (const wanted of ['DUPLICATE', 'UNUSED']) {
    for (const [file, status] of unused) if (status === wanted) yield fileRow(status, file);
  }
  for (const { path: file } of options.cleanDryRun ? [] : cleaning.files) yield fileRow('DELETED', file);
}

export function* csvOf(rows: Iterable<Row>): Generator<string> {
  let lines = [COLUMNS.join()];
  for (const [dat, game, status, files, traits] of rows) {
    if (lines.push(`${cell(dat)},${cell(game)},${status},${cell(files)},${traits}`) < ROWS_AT_ONCE) continue;
    yield `${lines.join('\n')}\n`;
    lines = [];
  }
  if (lines.length > 0) yield `${lines.join('\n')}\n`;
}

function writeDat(folder: string, dat: Dat, kind: string, games: Game[], now: Date): string {
  const version = withDate('%YYYY%MM%DD-%HH%mm%ss', now);
  const name = `${dat.name} ${kind}`;
  const description = `${dat.description} ${kind}`;
  let file = path.join(folder, legalName(`${name} (${version}).dat`));
  for (let number = 2; occupantOf(file); number++)
    file = path.join(folder, legalName(`${name} (${version}) (${number}).dat`));
  // A link to a parent that is not in the file makes other tools refuse it.
  const names = new Set(games.map((game) => game.name));
  const known = (parent?: string): string | undefined => (names.has(parent ?? '') ? parent : undefined);
  const linked = games.map((game) =>
    game.cloneOf || game.romOf ? { ...game, cloneOf: known(game.cloneOf), romOf: known(game.romOf) } : game,
  );
  writeWhole(file, logiqxXml({ name, description, version, games: linked }));
  return file;
}

/** One DAT for each that has missing games. Gives their paths. */
export function writeFixdats(
  selections: readonly Pick<Selection, 'dat' | 'missing'>[],
  folder: string,
  now = new Date(),
): string[] {
  return selections
    .filter(({ missing }) => missing.length > 0)
    .map(({ dat, missing }) => writeDat(folder, dat, 'fixdat', missing, now));
}

/** Writes the reports that the verbs ask for, and gives their paths. They describe a run, so undo leaves them. */
export function writeReports(sort: SortPlan, now = new Date()): string[] {
  const { options, selections, root = '.' } = sort;
  const written: string[] = [];
  if (options.verbs.includes('dir2dat')) {
    for (const { dat, found } of selections.filter(({ found }) => found.length > 0)) {
      const games = found.map(({ game }) => game);
      written.push(writeDat(canonical(options.dir2datOutput || root), dat, 'dir2dat', games, now));
    }
  }
  if (options.verbs.includes('fixdat'))
    written.push(...writeFixdats(selections, canonical(options.fixdatOutput || root), now));
  if (options.verbs.includes('report')) {
    const given = withDate(options.reportOutput || 'cartwright_%YYYY-%MM-%DDT%HH:%mm:%ss.csv', now);
    const file = path.join(canonical(path.dirname(given)), legalName(path.basename(given)));
    writeWhole(file, csvOf(rowsOf(sort)));
    written.push(file);
  }
  return written;
}
