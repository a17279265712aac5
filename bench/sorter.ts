import { execFileSync } from 'node:child_process';
import { createHash } from 'node:crypto';
import fs from 'node:fs';
import path from 'node:path';
import zlib from 'node:zlib';

import { type Cost, measure, repeated, row, show } from './measure.ts';

const root = path.resolve(import.meta.dirname, '..');
const shared = path.resolve(root, '../shared');
const CARTWRIGHT = [process.execPath, path.join(root, 'bin/cartwright.js')];
const IGIR = process.env.IGIR_COMMAND?.split(' ');
const SORT = ['--dat', 'dats', '--input', 'roms', '--output', 'out/{mister}'];

function collection(scratch: string, name: string, ...options: string[]): string {
  const folder = path.join(scratch, name);
  if (!fs.existsSync(folder))
    execFileSync(process.execPath, [path.join(shared, 'sorter/make-collection.mjs'), folder, ...options]);
  return folder;
}

/** Renames a folder instead of deleting it: ext4 is slow to make files where it has just deleted many, and that would be measured. */
function forget(folder: string): void {
  for (const name of ['out', 'state']) {
    if (fs.existsSync(path.join(folder, name)))
      fs.renameSync(path.join(folder, name), fs.mkdtempSync(path.join(folder, 'old-')));
  }
  fs.mkdirSync(path.join(folder, 'state'));
}

const ours = (folder: string, ...args: string[]): Promise<Cost> =>
  measure([...CARTWRIGHT, ...args], folder, { CARTWRIGHT_HOME: path.join(folder, 'state') });
const igir = (folder: string, ...args: string[]): Promise<Cost> =>
  measure([...IGIR!, ...args, '--cache-path', 'state/igir.cache'], folder);
const fresh = (sorter: typeof ours, folder: string, ...args: string[]): Promise<Cost> => (
  forget(folder),
  sorter(folder, ...args)
);

function compare(workload: string, goal: string, mine: Cost, theirs?: Cost, floor?: Cost): void {
  const ratios =
    theirs &&
    `${(theirs.seconds / mine.seconds).toFixed(1)}× as fast, in ${(mine.megabytes / theirs.megabytes).toFixed(2)} of its memory`;
  const aboveFloor =
    floor && `${floor.seconds.toPrecision(3)} s (we take ${(mine.seconds / floor.seconds).toFixed(1)}×)`;
  row(workload, show(mine), theirs ? show(theirs) : '', ratios ?? '', goal, aboveFloor ?? '');
}

async function firstAndAgain(name: string, folder: string, goals: [string, string]): Promise<void> {
  const args = ['copy', 'extract', ...SORT];
  forget(folder);
  const floor = await measure([process.execPath, path.join(import.meta.dirname, 'floor.ts'), 'roms', 'out'], folder);
  const first = await repeated(3, () => fresh(ours, folder, ...args));
  const again = await repeated(3, () => ours(folder, ...args));
  compare(`${name}, first run`, goals[0], first, IGIR && (await fresh(igir, folder, ...args)), floor);
  compare(`${name}, again`, goals[1], again, IGIR && (await igir(folder, ...args)));
}

const large = (scratch: string): string => collection(scratch, 'large', '--share', '0.05', '--sizes', 'real');
const many = (scratch: string): string => collection(scratch, 'many', '--share', '1');

function hugeDat(file: string): void {
  const fd = fs.openSync(file, 'w');
  let size = fs.writeSync(fd, '<?xml version="1.0"?>\n<datafile>\n<header><name>Nintendo - Game Boy</name></header>\n');
  for (let number = 0; size < 300e6;) {
    const games = Array.from({ length: 1000 }, () => {
      const name = `A Game of the Usual Length ${number++} (USA, Europe)`;
      const hash = createHash('sha1').update(name).digest('hex');
      const rom = `<rom name="${name}.gb" size="32768" crc="${hash.slice(0, 8)}" md5="${hash.slice(8)}" sha1="${hash}"/>`;
      return `\t<game name="${name}">\n\t\t<description>${name}</description>\n\t\t${rom}\n\t</game>\n`;
    });
    size += fs.writeSync(fd, games.join(''));
  }
  fs.writeSync(fd, '</datafile>\n');
  fs.closeSync(fd);
}

export const SORTER_COLUMNS = ['workload', 'Cartwright', 'igir', 'against igir', 'goal', 'floor'];

export const SORTER: Record<string, (scratch: string) => Promise<void>> = {
  large: (scratch) => firstAndAgain('large', large(scratch), ['3×', '10×']),
  many: (scratch) => firstAndAgain('many', many(scratch), ['20×, half the memory', '20×']),

  async report(scratch) {
    const folder = collection(scratch, 'small');
    const args = [
      'report',
      '--dat',
      path.join(shared, 'dats'),
      '--input',
      'roms',
      '--report-output',
      'state/report.csv',
    ];
    compare(
      'report on the 12 DATs',
      '8×, half the memory',
      await repeated(3, () => fresh(ours, folder, ...args)),
      IGIR && (await fresh(igir, folder, ...args)),
    );
  },

  async zip(scratch) {
    const folder = large(scratch);
    const args = ['copy', 'zip', ...SORT];
    compare(
      'large, copy zip',
      '1.2×',
      await fresh(ours, folder, ...args),
      IGIR && (await fresh(igir, folder, ...args)),
    );
  },

  async scale(scratch) {
    const folders = [collection(scratch, 'tenth', '--share', '0.1'), many(scratch)];
    const files = folders.map((folder) => fs.readdirSync(path.join(folder, 'roms'), { recursive: true }).length);
    const costs: Cost[] = [];
    for (const folder of folders) costs.push(await repeated(3, () => fresh(ours, folder, 'copy', 'extract', ...SORT)));
    const growth = `${(costs[1]!.seconds / costs[0]!.seconds).toFixed(1)}× the time`;
    row(`${(files[1]! / files[0]!).toFixed(1)}× the files`, growth, '', '', '12× for 10×', '');
  },

  async memory(scratch) {
    const folder = path.join(scratch, 'memory');
    for (const name of ['roms', 'dats']) fs.mkdirSync(path.join(folder, name), { recursive: true });
    const size = 2 ** 32 + 2 ** 20;
    const zeros = Buffer.alloc(2 ** 20);
    fs.writeFileSync(path.join(folder, 'roms/big'), '');
    fs.truncateSync(path.join(folder, 'roms/big'), size);
    let crc = 0;
    for (let left = size; left > 0; left -= zeros.length) crc = zlib.crc32(zeros, crc);
    fs.writeFileSync(
      path.join(folder, 'dats/big.dat'),
      `game ( name Big rom ( name Big.gb size ${size} crc ${crc.toString(16)} ) )`,
    );
    compare('a 4 GB file, copy zip test', 'under 500 MB', await fresh(ours, folder, 'copy', 'zip', 'test', ...SORT));
    fs.rmSync(path.join(folder, 'roms'), { recursive: true });
    fs.renameSync(path.join(folder, 'out'), path.join(folder, 'roms'));
    compare('a 4 GB file, move extract', 'under 500 MB', await fresh(ours, folder, 'move', 'extract', ...SORT));
    fs.rmSync(path.join(folder, 'out'), { recursive: true });
    hugeDat(path.join(folder, 'dats/big.dat'));
    compare('a 300 MB DAT, copy', 'under 500 MB', await fresh(ours, folder, 'copy', ...SORT));
    compare(
      'a 300 MB DAT, report',
      'under 500 MB',
      await fresh(ours, folder, 'report', ...SORT, '--report-output', 'state/report.csv'),
    );
  },
};
