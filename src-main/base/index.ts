export { SerialQueue } from '../../src-shared/serial-queue.ts';
export {
  Cancelled,
  type ErrorCode,
  errorCode,
  FileError,
  hasUndecodedBytes,
  isCancelled,
  NOT_UTF8,
  type Problem,
  problemAt,
  refuseOver,
  type SerializedError,
  serializeError,
  stackOf,
  UserError,
} from './errors.ts';
export { Log, withoutSecrets } from './log.ts';
export { Meter } from './meter.ts';
export { naturally } from './order.ts';
export { pause } from './pause.ts';
export { serveTasks, Thread, workerEntry } from './thread.ts';
export { countOf, formatBytes } from './units.ts';
