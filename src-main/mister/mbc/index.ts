export { deviceTarget } from './on-device.ts';
export { parseSequence, playSequence, readWaits } from './sequence.ts';
export { MBC_IDS, mbcMgl, mbcSystem, systemOfCore } from './systems.ts';
export type { Target } from './target.ts';
