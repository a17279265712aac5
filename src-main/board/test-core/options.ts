// The test core's menu, and what its status bits mean.

export const SCREENS = ['Test card', 'Ramps', 'Controls', 'System'];
export const BUTTONS = ['A', 'B', 'X', 'Y', 'L', 'R', 'Start', 'Next screen'];

/** Bits of `status_menumask`. */
export const MASK = { hasFramebuffer: 1, hasDirectColour: 2, hasDisk: 4, isDirectVideo: 8 };

export const TRIGGER = { testMemory: 24, greet: 25, rewrite: 26, pressUser: 27, pressOsd: 28 };

export const CONFIG = [
  'TEST;UART115200:9600,MIDI',
  `O12,Screen,${SCREENS.join(',')}`,
  '-',
  'P1,Video',
  'D3P1O34,Aspect ratio,4:3,16:9,Fill,Whole multiple',
  'D3P1O56,Rotation,None,90,180,270',
  'P1O78,Scanlines,Off,25%,50%,75%',
  'H0P1O9,Interlace,Off,On',
  'P1OA,Freeze,Off,On',
  'P1-',
  'P1OBD,Framebuffer,Off,8-bit palette,16-bit 565,16-bit 1555,24-bit,32-bit',
  'd1P1OE,Colour order,RGB,BGR',
  'd0P1OF,Stride,Rounded,Exact',
  'd0P1OG,Blank,Off,On',
  'P2,Audio',
  'P2o01,Chord,Off,Left,Right,Both',
  'P2o2,Samples,Signed,Unsigned',
  'P2O[65:64],Mix,None,25%,50%,Mono',
  'P3,Ports and memory',
  'P3OH,Lamp test,Off,On',
  'P3OI,User port,Released,Walking low',
  'P3OJK,Serial,Listen,Echo,Not ready',
  `P3T[${TRIGGER.greet}],Send a greeting`,
  `P3T[${TRIGGER.testMemory}],Test memory`,
  `h2P3T[${TRIGGER.rewrite}],Rewrite first blocks unchanged`,
  `P3T[${TRIGGER.pressUser}],Press the user button`,
  `P3R[${TRIGGER.pressOsd}],Press the OSD button`,
  '-',
  'F1,BINDAT,Checksum a file',
  'F3,BINDAT,Checksum a file in DDR,30000000',
  'S0,IMGVHD,Mount drive 0',
  'S1,IMGVHD,Mount drive 1',
  '-',
  'R0,Reset',
  `J,${BUTTONS.join(',')}`,
  'jn,A,B,X,Y,L,R,Start,Select',
  'jp,B,A,Y,X,L,R,Start,Select',
  `I,${SCREENS.join(',')}`,
  'V,v1',
].join(';');

export interface Options {
  screen: number;
  aspect: number;
  rotation: 0 | 90 | 180 | 270;
  scanlines: 0 | 1 | 2 | 3;
  isInterlaced: boolean;
  isFrozen: boolean;
  /** `FB_FORMAT`, or 0 for no framebuffer. */
  format: number;
  isStrideExact: boolean;
  isBlank: boolean;
  /** Bit 0 is the left, bit 1 the right. */
  sides: number;
  isSigned: boolean;
  mix: 0 | 1 | 2 | 3;
  isLampTest: boolean;
  isWalking: boolean;
  isEchoing: boolean;
  isUartReady: boolean;
}

export function optionsOf(status: bigint): Options {
  const two = (bit: number): 0 | 1 | 2 | 3 => Number((status >> BigInt(bit)) & 3n) as 0 | 1 | 2 | 3;
  const has = (bit: number): boolean => (two(bit) & 1) === 1;
  const format = [0, 3, 4, 12, 5, 6][Number((status >> 11n) & 7n)] ?? 0;
  return {
    screen: two(1),
    aspect: two(3),
    rotation: ([0, 90, 180, 270] as const)[two(5)],
    scanlines: two(7),
    isInterlaced: has(9) && format === 0,
    isFrozen: has(10),
    format: format > 3 && has(14) ? format | 16 : format,
    isStrideExact: has(15),
    isBlank: has(16),
    isLampTest: has(17),
    isWalking: has(18),
    isEchoing: two(19) === 1,
    isUartReady: two(19) < 2,
    sides: two(32),
    isSigned: !has(34),
    mix: two(64),
  };
}

export const withScreen = (status: bigint, screen: number): bigint => (status & ~6n) | BigInt(screen << 1);
