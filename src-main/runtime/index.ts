export type { Media } from './media-tasks.ts';
export { misterPlayTasks, type ShortcutsMade } from './mister-play-tasks.ts';
export type { UserInterface, ScannedToken, Showing } from './model.ts';
export type { Answer, Prompt } from './prompts.ts';
export { PLATFORM } from './script-host.ts';
export { Runtime } from './runtime.ts';
export { stationThread } from './thread.ts';
export { writeUnattended } from './writing.ts';
