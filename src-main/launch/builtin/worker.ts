import { serveTasks } from '../../base/index.ts';
import { PLAYER_TASKS } from './tasks.ts';

serveTasks(PLAYER_TASKS);
