import { archiveTree, Listings } from './listings.ts';
import { GameFinder } from './parts.ts';

/** Makes a GameFinder that sees an archive's entries as files below `archive`. `sheets` has the text of those it needs. */
export const finderInArchive = (archive: string, names: string[], sheets = new Map<string, Buffer>()): GameFinder =>
  new GameFinder(new Listings(archiveTree(archive, names, sheets)));
