export { Journal, UNFINISHED } from './journal.ts';
export { type Operation, type Plan, type Remove, type Write } from './operations.ts';
export { RESUMABLE, type RunOrigin, type RunState, type RunSummary, type Tally } from './records.ts';
export type { RunFile, RunFiles } from './run-files.ts';
export type { Activity, FileWorkContext, RunOutcome, UndoOutlook } from './executor.ts';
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
export { type DrivePreview, previewOf } from './sequential/preview.ts';
