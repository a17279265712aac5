export { backUpSaves, type BackupOutcome } from './back-up.ts';
export { Backups, type Save, type SaveList, type SaveVersion } from './backups.ts';
export { type RestoreOutcome, type RestoreRequest, restoreSaves, savesLike } from './restore.ts';
