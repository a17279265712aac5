export { driversFor, serialPorts } from './drivers/index.ts';
export type { ReaderState, WriteRequest } from './model.ts';
export { Readers } from './readers.ts';
export { ScreenReader } from './screen.ts';
export { encodeText, TAG_CAPACITIES, type TagContents } from './tags/index.ts';
export { isSameToken, type TagPresence } from './tag-presence.ts';
