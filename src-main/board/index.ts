export * from './core/index.ts';
export * from './debug/index.ts';
export { CORES, findCore } from './host/cores.ts';
export { type HostState, Machine, type MachineSetup } from './host/machine.ts';
export type { FileRequest, Frame, Input, Leds, PadState, Picture, Setup } from './host/model.ts';
export { chooseByName } from './host/choice.ts';
export type { Outcome, WebPage } from './network/index.ts';
export { readInputScript, type Step } from './host/input-script.ts';
export { loadSong } from './ym/index.ts';
