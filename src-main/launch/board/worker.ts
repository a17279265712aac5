import { serveTasks } from '../../base/index.ts';
import { BOARD_TASKS } from './tasks.ts';

serveTasks(BOARD_TASKS);
