import { serveTasks } from '../base/index.ts';
import { type Batch, fileTasks, type JobName } from './tasks.ts';

const { run, release } = fileTasks();

// Thousands of small objects cross threads in half the time as JSON.
const tasks = {
  run: async ({ items, ...batch }: Omit<Batch<JobName>, 'items'> & { items: string }): Promise<string> =>
    JSON.stringify(await run({ ...batch, items: JSON.parse(items) })),
  release,
};

export type WorkerTasks = typeof tasks;

serveTasks(tasks);
