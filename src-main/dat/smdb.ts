import { splitExtension } from '../files/index.ts';
import { type DatParser, type DatSink, MAX_TOKEN_LENGTH, romFrom } from './fields.ts';
import { formFamilyOf } from './forms.ts';
import type { Game, Rom } from './model.ts';

export const SMDB_LINE = /^(0x)?[\da-f]{64}\t[^\t\n]+\t/im;

/** How the numbered files of a game end, and the extension of the file that they belong to. */
const NUMBERED_PARTS = [
  { ending: / \(Track \d+\)\.\w+$/i, owners: ['.cue', '.gdi'] },
  { ending: /-\d+\.pcm$/i, owners: ['.msu'] },
];

/** The name of a file's game: its path less its extension. Tracks go with their sheet, or their MSU-1 game. */
function gameNameOf(file: string, allFiles: ReadonlySet<string>): string {
  for (const { ending, owners } of NUMBERED_PARTS) {
    const stem = file.replace(ending, '');
    if (stem !== file && owners.some((extension) => allFiles.has(stem + extension))) return stem;
  }
  return splitExtension(file)[0];
}

/** Makes games of the files, less those games that have a file whose line could not be read. */
function* gamesOf(roms: readonly Rom[], lostFiles: readonly string[]): Generator<Game> {
  const allFiles = new Set(roms.map(({ name }) => name).concat(lostFiles));
  const byName = new Map<string, Rom[]>();
  for (const rom of roms) {
    const name = gameNameOf(rom.name, allFiles);
    if (!byName.get(name)?.push(rom)) byName.set(name, [rom]);
  }
  for (const file of lostFiles) byName.delete(gameNameOf(file, allFiles));
  for (const [name, files] of byName) {
    // Forms of one dump are not parts of it: any one of them is the whole game.
    if (files.length > 1 && formFamilyOf(files)) yield* files.map((rom) => ({ name, roms: [rom] }));
    else yield { name, roms: files };
  }
}

/**
 * Makes a parser of Hardware Target Game Database lists: SHA-256, path, SHA-1, MD5, CRC32 and perhaps size, by tabs.
 */
export function smdbParser(sink: DatSink): DatParser {
  const roms: Rom[] = [];
  const lostFiles: string[] = [];
  let rest = '';
  let line = 0;
  const warn = (cause: string): void => sink.flaw({ line, cause, isLost: false });

  function parseLine(text: string): void {
    line++;
    if (text.trim() === '' || text.startsWith('#')) return;
    const [sha256, name, sha1, md5, crc, size] = text.replaceAll('\\', '/').split('\t');
    try {
      if (!name || crc === undefined) throw new Error('it should have five or six columns, separated by tabs');
      const rom = romFrom({ name, sha256, sha1, md5, crc, size }, false, sink.keepHashes, warn);
      if (rom) roms.push(rom);
    } catch (error) {
      sink.flaw({ line, cause: (error as Error).message, isLost: true, game: name });
      if (name) lostFiles.push(name);
    }
  }

  return {
    write(chunk): void {
      const lines = (rest + chunk).split('\n');
      rest = lines.pop()!;
      lines.forEach(parseLine);
      if (rest.length > MAX_TOKEN_LENGTH) throw new Error(`line ${line + 1}: refused: a line of over 1 MB`);
    },
    end(): void {
      if (/^[\da-f]+(\t|$)/i.test(rest) && (rest.split('\t')[4] ?? '').length < 8)
        throw new Error(`line ${line + 1}: the file ends inside this line, so it was cut short`);
      parseLine(rest);
      for (const game of gamesOf(roms, lostFiles)) sink.game(game);
    },
  };
}
