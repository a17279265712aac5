export { Journal, RESUMABLE, UNDOABLE, UNFINISHED } from './journal.ts';
export { type Operation, type Plan, type Prune, type Remove, type Rename, twinOf, type Write } from './operations.ts';
export type { RunState, RunSummary, Tally } from './records.ts';
export type { Activity, RunOutcome, Tools } from './session.ts';
export {
  type Drive,
  type DriveAddress,
  type DriveContent,
  type DriveEntry,
  DriveLost,
  type DriveOperation,
  type DrivePlan,
  type Seen,
} from './drive.ts';
export { localDrive } from './local-drive.ts';
export { type DrivePreview, previewOf } from './ordered/preview.ts';
export type { OpenRun } from './ordered/runs.ts';
