export type { Core, CoreDefinition, Download, Probe } from './core.ts';
export type { BlockDevice, Ethernet, Framework, Joystick, Memory, Signals, Uart } from './framework.ts';
export {
  type Audio,
  type Framebuffer,
  type Pins,
  PLAIN_VIDEO,
  SAMPLE_RATE,
  type Timing,
  type Video,
} from './outputs.ts';
