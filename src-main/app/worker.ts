import { serveTasks } from '../base/index.ts';
import { Services } from '../services.ts';
import { appTasks } from './tasks.ts';

const services = new Services();
serveTasks(appTasks(services), async (error) => services.explained(error));
