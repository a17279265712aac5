// The entry of each of the runtime's worker threads. It runs the operations that `Workers` sends it.
import { workerData } from 'node:worker_threads';

import { serveTasks } from '../base/index.ts';
import { type OperationContext, type OperationEvent, type OperationName, operations } from '../operations/index.ts';
import { Services } from '../services.ts';

const services = new Services(workerData as string);
let running = 0;

async function run(
  { name, input }: { name: OperationName; input: unknown },
  emit: (event: OperationEvent) => void,
  signal: AbortSignal,
): Promise<unknown> {
  const operation = operations[name];
  const onProgress: OperationContext['onProgress'] = (phase, progress) => emit({ kind: 'progress', phase, progress });
  running++;
  try {
    return await operation.run({ services, signal, emit, onProgress }, input as never);
  } finally {
    // Threads, connections and databases are closed after a job, so that an idle app is small.
    if (--running === 0 && operation.kind === 'job') await services.close();
  }
}

export type WorkerTasks = { run: typeof run };

serveTasks({ run }, async (error) => services.explained(error));
