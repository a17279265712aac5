export type { Media } from './media-tasks.ts';
export { misterPlayTasks, type ShortcutsMade } from './mister-play-tasks.ts';
export type { Front, ScannedToken, Showing } from './model.ts';
export type { Answer, Prompt } from './prompts.ts';
export { PLATFORM } from './stage.ts';
export { Station } from './station.ts';
export { stationThread } from './thread.ts';
export { writeUnattended } from './writing.ts';
