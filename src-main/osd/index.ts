// Pure, and free of Node: the renderer imports this too.
export type { Choice, Command, Item, Note, Page } from './menu.ts';
export {
  type Cursor,
  type Effect,
  type Move,
  type Outcome,
  pointAt,
  START,
  steer,
  type View,
  viewOf,
} from './cursor.ts';
export { ConfigError, type Grammar, parseConfig } from './config-string.ts';
export { configMenu } from './config-string-menu.ts';
export { type Bits, type Config, type Entry, readBits, writeBits } from './config-string-model.ts';
