import { workerData } from 'node:worker_threads';

import { serveTasks } from '../base/index.ts';
import { Services } from '../services.ts';
import { stationTasks } from './tasks.ts';

const services = new Services(workerData as string);
serveTasks(stationTasks(services), async (error) => services.explained(error));
