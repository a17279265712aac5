export { gamesFolder, gamesFolderNamed } from './folders.ts';
export { type PlannedSync, type Selection, Sync, syncableSystems, type SyncPreview } from './sync.ts';
