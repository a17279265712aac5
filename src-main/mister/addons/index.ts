export { type AddonRequest, type AddonResult, changeAddons } from './change.ts';
export { type AddonStatus, listAddons } from './installed.ts';
export { listedFrom, parseLines, withAdded, withEdited, without } from './list.ts';
