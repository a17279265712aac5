export { Finder } from './finder.ts';
export type { Target, GameRequest } from './model.ts';
export { nameOfSystem } from './system-names.ts';
