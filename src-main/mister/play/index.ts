export { findCore, requireCore } from './cores.ts';
export { linuxCodeOf, zaparooNameOf } from './key-codes.ts';
export { findMbc, type Keys, keysOf } from './keys.ts';
export { backToMenu, requireLive, loadOn, loadsDirectly } from './load.ts';
export { coreFor, describeMgl, type Mgl, mglText, slotFor } from './mgl.ts';
export { findOn, containerOf, systemOfPath } from './find.ts';
export { chooseIni, requireScript, scriptPath, startScript } from './programs.ts';
export { type Favourite, FAVOURITES_FOLDER, planShortcuts, type ShortcutPlan } from './shortcuts.ts';
export { planStart } from './start.ts';
