export * from './addons/index.ts';
export { CARD, type Device, volumeOf } from './device.ts';
export * from './play/index.ts';
export { type DeviceDraft, deviceFrom, withDevice, withoutDevice } from './link/devices.ts';
export { Misters, type MisterStatus } from './link/misters.ts';
export * from './mbc/index.ts';
export * from './saves/index.ts';
export * from './sync/index.ts';
