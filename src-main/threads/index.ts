export { Cancelled, Meter } from './meter.ts';
export { serveTasks, Thread, workerEntry } from './thread.ts';
