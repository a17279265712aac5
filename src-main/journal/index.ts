export { Journal, RESUMABLE, UNFINISHED } from './journal.ts';
export { type Operation, type Plan, type Remove, type Write } from './operations.ts';
export type { RunOrigin, RunState, RunSummary, Tally } from './records.ts';
export type { RunFile, RunFiles } from './run-files.ts';
export type { UndoOutlook } from './undo-outlook.ts';
export type { Activity, RunOutcome, FileWorkContext } from './session.ts';
export {
  type Drive,
  type DriveAddress,
  type DriveEntry,
  DriveLost,
  type DriveOperation,
  type DrivePlan,
  type Seen,
  seenOf,
} from './drive.ts';
export { type Conversion, conversionsOf, sortRuns } from './conversions.ts';
export { localDrive } from './local-drive.ts';
export { type DrivePreview, previewOf } from './ordered/preview.ts';
