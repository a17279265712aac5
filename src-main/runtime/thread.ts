import { Thread, workerEntry } from '../base/index.ts';
import type { StationTasks } from './tasks.ts';

export type StationThread = Thread<StationTasks>;

export function stationThread(home: string): StationThread {
  return new Thread(workerEntry(import.meta.url, './worker.ts', './runtime-worker.js'), { workerData: home });
}
