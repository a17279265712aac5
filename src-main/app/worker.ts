import { Services } from '../services.ts';
import { serveTasks } from '../threads/index.ts';
import { appTasks } from './tasks.ts';

const services = new Services();
serveTasks(appTasks(services), async (error) => services.explained(error));
