export { openLog } from './log.ts';
export type { Job, RuntimeEvents, ScannedToken, Showing, UserInterface } from './model.ts';
export type { Answer, Prompt } from './prompts.ts';
export { Runtime } from './runtime.ts';
export { PLATFORM } from './script-host.ts';
export { writeUnattended } from './tag-writing.ts';
