export { Finder } from './finder.ts';
export type { Target, Wish } from './model.ts';
export { nameOfSystem } from './system-names.ts';
