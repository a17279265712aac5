export { loadDats, type LoadedDats } from './load.ts';
export { formsOf } from './forms.ts';
export type { Dat, Game, Rom } from './model.ts';
export { logiqxXml } from './write.ts';
export { type DatUpdate, updateLibretroDats } from './libretro.ts';
export { holdsDats } from './recognise.ts';
