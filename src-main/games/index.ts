export * from './disc-extensions.ts';
export {
  type FileKind,
  isBiosName,
  isCompanionFolder,
  isCompanionKind,
  isDeviceFile,
  isStartableKind,
  kindOf,
} from './file-kinds.ts';
export { type FolderGame, folderGameAt, systemAround } from './folder-games.ts';
export { finderInArchive } from './in-archive.ts';
export { gameNameOf, isBlandName } from './game-names.ts';
export { archiveTree, type Listing, Listings, MAX_SHEET_BYTES } from './listings.ts';
export { type Namesake, namesakeName } from './namesakes.ts';
export { type GameFiles, GameFinder, listsOneGame } from './parts.ts';
export { playlistEntry, type Reference, rewriteSheet, type Sheet } from './sheets.ts';
export { batteriesBeside, batteryTest } from './batteries.ts';
export {
  examineGame,
  type Identity,
  identityOf,
  isStrongMatch,
  keyInClue,
  mayBeSameGame,
  sizeInClue,
} from './identity.ts';
