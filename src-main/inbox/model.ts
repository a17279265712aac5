import type { Preview } from '../sorter/index.ts';

export interface InboxLine {
  path: string;
  /** Where it came from, or why it was skipped, removed or failed. */
  detail: string;
}

/** What one pass over an inbox did. Of the skipped files it has only those that have not been reported before. */
export interface InboxReport {
  profile: string;
  /** Milliseconds since 1970. */
  time: number;
  /** Its number in History, if anything was changed. */
  run?: number;
  sorted: InboxLine[];
  skipped: InboxLine[];
  removed: InboxLine[];
  failed: InboxLine[];
}

/** What must happen before an inbox may run: its destination comes back, or an interrupted run gets its answer. */
export type InboxWait = { kind: 'no-destination'; folder: string } | { kind: 'interrupted-run'; run: number };

export type InboxResult =
  | InboxWait
  /** Clean would take most of this folder, which only a person may agree to. */
  | { kind: 'sweep'; folder: string }
  /** `held` counts the files that are left alone because their run was undone or stopped. */
  | { kind: 'sorted'; report: InboxReport; held: number; isStopped: boolean };

export type InboxState =
  | Exclude<InboxResult, { kind: 'sorted' }>
  | { kind: 'watching'; held: number }
  | { kind: 'sorting' }
  /** The profile is not what was agreed to, or cannot work as an inbox. */
  | { kind: 'paused'; reason: string }
  | { kind: 'retrying'; reason: string };

export interface InboxPreview {
  preview: Preview;
  /** The destination does not exist yet, so agreeing makes it. */
  isNewDestination: boolean;
}
