// Pure, and free of Node: the renderer imports this too.
export type { Choice, Command, Item, Page } from './menu.ts';
export { type Effect, type Move, pointAt, START, steer, viewOf } from './cursor.ts';
export { ConfigError, parseConfig } from './config-string.ts';
export { configMenu } from './config-string-menu.ts';
export { type Config, type Entry, readBits, writeBits } from './config-string-model.ts';
