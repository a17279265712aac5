export { Cancelled, Meter } from './meter.ts';
export { serveTasks, Thread, workerEntry } from './thread.ts';
export { pause, Turns } from './turns.ts';
