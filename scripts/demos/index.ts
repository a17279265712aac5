import { existsSync } from 'node:fs';
import fs from 'node:fs/promises';
import os from 'node:os';
import path from 'node:path';
import { readText } from '../../src-main/files/text.ts';
import { root } from '../checkout.ts';
import { drawPicture } from './picture.ts';
import { all, archive, compile, link, sourcesIn } from './sdcc.ts';
import { buildSong } from './song.ts';

export { sdccVersion } from './sdcc.ts';

export const DEMOS = path.join(root, 'resources', 'board');
/** Debian 12's, which built the ROMs that are committed. */
export const SDCC_VERSION = '4.2.0 #13081';

const KIT = path.join(DEMOS, 'kit');
/** What several demos share, but users' programs do not need. */
const COMMON = path.join(DEMOS, 'common');
const PICTURES = ['2', '11', '12'];
const SMALL_ROMS = ['3', '4', '5'];
const STACK = 256;

/** The folders of the lessons that have a program. */
export async function demoFolders(): Promise<string[]> {
  const ids = (await fs.readdir(DEMOS)).filter((id) => existsSync(path.join(DEMOS, id, 'main.c')));
  return ids.sort((a, b) => a.localeCompare(b, 'en', { numeric: true })).map((id) => path.join(DEMOS, id));
}

/** Builds the program in each folder. Returns the bytes of each file to be written, by its path. */
export async function buildPrograms(folders: string[]): Promise<Map<string, Buffer>> {
  const work = await fs.mkdtemp(path.join(os.tmpdir(), 'cartwright-demos-'));
  try {
    const start = path.join(KIT, 'start.s');
    const shared = [...(await sourcesIn(KIT)), ...(await sourcesIn(COMMON))];
    const sources = [start, ...shared.filter((source) => source !== start)];
    const [first, ...others] = await compile(sources, [KIT], work);
    await archive('kit.lib', others, work);

    return new Map((await all(folders.map((folder) => buildProgram(folder, first!, work)))).flat());
  } finally {
    await fs.rm(work, { recursive: true, force: true });
  }
}

async function buildProgram(folder: string, start: string, work: string): Promise<[string, Buffer][]> {
  const own = await fs.mkdtemp(path.join(work, 'program-'));
  const objects = await compile(await sourcesIn(folder), [KIT, COMMON], own);
  const { rom, variables } = await link([`../${start}`, ...objects, '-L', '..', '-l', 'kit.lib'], own);
  const lesson = path.dirname(folder) === DEMOS ? path.basename(folder) : '';
  checkSize(folder, 'code', rom.length, SMALL_ROMS.includes(lesson) ? 0x1000 : 0x8000);
  checkSize(folder, 'variables', variables, (lesson === '3' ? 0x1000 : 0x8000) - STACK);
  const files: [string, Buffer][] = [
    [path.join(folder, 'z80_soc.rom'), PICTURES.includes(lesson) ? drawPicture(rom, folder) : rom],
  ];
  const score = path.join(folder, 'score.txt');
  if (lesson === '8') files.push([path.join(folder, 'card', 'song.ym'), buildSong(readText(score), score)]);
  return files;
}

function checkSize(folder: string, what: string, size: number, limit: number): void {
  if (size > limit) throw new Error(`${folder} has ${size} bytes of ${what}, and ${limit} fit. Make it smaller.`);
}
