export { deviceTarget } from './on-device.ts';
export { checkCodes, parseSequence, playSequence, readWaits } from './sequence.ts';
export { IDS_BY_CLAIM, MBC_IDS, mbcMgl, type MbcSystem, mbcSystem, systemOfCore, takes } from './systems.ts';
export type { Target } from './target.ts';
