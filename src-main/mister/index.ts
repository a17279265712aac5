export { CARD, type Device, type Finished, type Live, type RunOptions } from './device.ts';
export * from './play/index.ts';
