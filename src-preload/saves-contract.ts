import type { BackupOutcome, RestoreOutcome, Save, SaveList, SaveVersion } from '../src-main/mister/index.ts';

export type { Save, SaveVersion };

/** `id` is a MiSTer's. */
export interface SavesApi {
  /** It needs no connection. */
  misterSaves(id: string): SaveList;
  backUpSaves(id: string): BackupOutcome;
  /** With no `save`, all of them. */
  restoreSaves(request: { id: string; save?: string; version?: number }): RestoreOutcome;
}
