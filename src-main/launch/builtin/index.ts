export { BuiltinPlayer } from './player.ts';
export { MAX_BATTERY_BYTES } from './saves.ts';
