import type { RunOutcome } from '../src-main/journal/index.ts';
import type { SystemCount } from '../src-main/library/index.ts';
import type { Selection, SyncPreview } from '../src-main/mister/index.ts';

export type { SyncPreview };

/** `id` is a MiSTer's, and `games` are the ids of versions. */
export type SyncRequest = Required<Omit<Selection, 'games'>> & { id: string; games: number[] };

export interface SyncApi {
  syncChoices(): { systems: SystemCount[]; favourites: number };
  previewSync(request: SyncRequest): SyncPreview;
  /** Sends what was previewed last. */
  applySync(): RunOutcome;
}
