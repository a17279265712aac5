export { BoardLauncher } from './launcher.ts';
export { BOARD_ACTIONS, BOARD_FILES } from './model.ts';
