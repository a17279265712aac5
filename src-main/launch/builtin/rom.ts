import fs from 'node:fs';
import path from 'node:path';

import { FileError, UserError } from '../../base/index.ts';
import { collect, extensionOf, fileChunks, formatOf, OpenArchives } from '../../files/index.ts';
import type { Playable } from '../../library/index.ts';
import type { System } from '../../systems/index.ts';
import type { Cartridge } from './model.ts';

/** Twice the largest Game Boy Advance cartridge. */
export const MAX_ROM_BYTES = 64 * 2 ** 20;

export async function readRom(game: Playable, system: System): Promise<Pick<Cartridge, 'rom' | 'extension'>> {
  const archives = new OpenArchives();
  try {
    const format = formatOf(game.path);
    const archive = format && (await archives.open(game.path, format));
    const name = archive ? game.entry || likeliestEntry(archive.entries, system) : game.path;
    const rom = await collect(archive ? archive.read(name) : fileChunks(game.path), MAX_ROM_BYTES + 1);
    if (rom.length === 0) throw new Error('the game is empty');
    if (rom.length > MAX_ROM_BYTES) throw new Error('larger than 64 MB, which is too large for a cartridge');
    // A `.bin` says nothing of its console, and a core would guess.
    const own = extensionOf(name);
    return { rom, extension: system.extensions.includes(own) ? own : system.core!.extension };
  } catch (error) {
    throw FileError.at(game.path, error);
  } finally {
    archives.closeAll();
  }
}

function likeliestEntry(entries: { name: string }[], system: System): string {
  const entry = entries.find(({ name }) => system.extensions.includes(extensionOf(name)));
  if (!entry && entries.length !== 1) throw new Error(`it holds no ${system.name} game`);
  return (entry ?? entries[0]!).name;
}

export function readBios(home: string, system: System): Cartridge['bios'] {
  const name = system.core?.bios;
  if (!name) return [];
  const folder = path.join(home, 'bios');
  fs.mkdirSync(folder, { recursive: true });
  const found = fs.readdirSync(folder).find((file) => file.toLowerCase() === name);
  if (!found)
    throw new UserError(`${system.name} games need the console's BIOS. Put your copy of ${name} in ${folder}.`);
  const file = path.join(folder, found);
  try {
    return [{ name, bytes: fs.readFileSync(file) }];
  } catch (error) {
    throw new FileError(file, error);
  }
}
