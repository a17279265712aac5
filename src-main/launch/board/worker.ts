import { serveTasks } from '../../threads/index.ts';
import { BOARD_TASKS } from './tasks.ts';

serveTasks(BOARD_TASKS);
