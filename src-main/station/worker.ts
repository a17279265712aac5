import { workerData } from 'node:worker_threads';

import { Services } from '../services.ts';
import { serveTasks } from '../threads/index.ts';
import { stationTasks } from './tasks.ts';

const services = new Services(workerData as string);
serveTasks(stationTasks(services), async (error) => services.explained(error));
