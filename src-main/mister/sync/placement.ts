// Where a game lies, or would lie, in its games folder.

import path from 'node:path/posix';

import { OpenArchives } from '../../files/index.ts';
import type { GameRef } from '../../library/index.ts';
import type { Device } from '../device.ts';
import { type Disc, type FilesToSend, filesToSend, type Piece } from './files-to-send.ts';
import type { FolderIndex } from './folder-index.ts';
import type { GamesFolders } from './folders.ts';

/** One way in which a MiSTer may have a disc. */
export interface Placement {
  /** What to load. */
  start: string;
  files: { path: string; piece: Piece }[];
}

function placed(index: FolderIndex, folder: string, pieces: readonly Piece[], entry = ''): Placement {
  const files = pieces.map((piece) => ({ piece, path: index.spelled(path.join(folder, piece.name)) }));
  return { start: path.join(files[0]!.path, entry), files };
}

/** Gives the place that a disc would be sent to. Only there is a file ever replaced. */
export const destinationOf = (index: FolderIndex, { folder }: FilesToSend, { pieces }: Disc): Placement =>
  placed(index, path.join(index.folder, folder), pieces);

/** Lists the places, in any subfolder, that have files of a disc's names and sizes. The destination comes first. */
export function lookalikes(index: FolderIndex, toSend: FilesToSend, disc: Disc): Placement[] {
  const wherever = (pieces: readonly Piece[], entry?: string): Placement[] =>
    index.named(pieces[0]!.name).map((file) => placed(index, path.dirname(file.path), pieces, entry));
  const destination = destinationOf(index, toSend, disc);
  const others = [...wherever(disc.pieces), ...(disc.zip ? wherever([disc.zip], disc.zip.entry) : [])];
  return [destination, ...others.filter(({ start }) => start !== destination.start)].filter(({ files }) =>
    files.every(({ path: file, piece }) => index.at(file)?.size === piece.source.size),
  );
}

/** Finds the path to load for a game, if the MiSTer has it. Names and sizes decide, as someone is waiting to play. */
export async function findGame({ drive }: Device, folders: GamesFolders, game: GameRef): Promise<string | undefined> {
  const archives = new OpenArchives();
  const toSend = await filesToSend({ name: game.name, discs: [game] }, archives).finally(() => archives.closeAll());
  const disc = toSend.discs[0]!;
  const home = path.join((await folders.folderFor(game)).path, toSend.folder);
  const usual = disc.pieces.map(({ name }) => path.join(home, name));
  // This spares listing the whole folder.
  if ((await Promise.all(usual.map((file) => drive.stat(file)))).every((seen) => seen?.kind === 'file'))
    return usual[0];
  const index = await folders.indexFor(game);
  const zip = disc.zip && index.named(disc.zip.name)[0];
  return lookalikes(index, toSend, disc)[0]?.start ?? (zip && path.join(zip.path, disc.zip!.entry));
}
