// What a core drives: the outputs of MiSTer's `emu`, and the inputs of its `hps_io`.

/** `CLK_VIDEO` with `CE_PIXEL`, and the periods of `VGA_HS` and `VGA_VS`. One frame lasts `columns * lines / clock` s. */
export interface Timing {
  clock: number;
  columns: number;
  lines: number;
}

/** `FB_*`: a picture in DDR, shown in place of `Video.pixels`. */
export interface Framebuffer {
  /** `FB_FORMAT`. Bits 2 to 0: 3, 4, 5 or 6 for 8, 16, 24 or 32 bits a pixel. Bit 3: 1555, not 565. Bit 4: BGR. */
  format: number;
  width: number;
  height: number;
  base: number;
  /** In bytes. 0 rounds a line up to 256. */
  stride: number;
  /** 256 times 0xRRGGBB, for 8 bits a pixel. */
  palette: Uint32Array;
  isBlank: boolean;
}

export interface Video {
  timing: Timing;
  /** The part in which `VGA_DE` is high. */
  width: number;
  height: number;
  /** `VGA_R`, `VGA_G` and `VGA_B`, as 0xffBBGGRR. */
  pixels: Uint32Array;
  /** With `ypbpr`, the red, green and blue pins carry Pr, Y and Pb, and the host decodes them as a TV would. */
  encoding: 'rgb' | 'ypbpr';
  sync: 'separate' | 'composite';
  /** `VIDEO_ARX` and `VIDEO_ARY`, before rotation. With bit 12 set they are a size on the screen; 0 fills it. */
  aspect: { x: number; y: number };
  /** `VGA_SL`: the host darkens every other line by this many quarters. */
  scanlines: 0 | 1 | 2 | 3;
  /** `VGA_F1`, for an interlaced picture, whose fields the host weaves. */
  field?: 0 | 1;
  /** Clockwise. */
  rotation: 0 | 90 | 180 | 270;
  /** `HDMI_FREEZE`. */
  isFrozen: boolean;
  framebuffer?: Framebuffer;
}

/** A 4:3 RGB picture that the host shows as it is. */
export const PLAIN_VIDEO: Omit<Video, 'timing' | 'width' | 'height' | 'pixels'> = {
  encoding: 'rgb',
  sync: 'separate',
  aspect: { x: 4, y: 3 },
  scanlines: 0,
  rotation: 0,
  isFrozen: false,
};

export const SAMPLE_RATE = 48_000;

/** The samples of one frame, at `SAMPLE_RATE`. The host fills in silence for a core that has no `Audio`. */
export interface Audio {
  left: Uint16Array;
  right: Uint16Array;
  /** How many of them this frame made. */
  count: number;
  /** `AUDIO_S`. */
  isSigned: boolean;
  /** `AUDIO_MIX`: none, 25%, 50% or mono. */
  mix: 0 | 1 | 2 | 3;
  /** A bit for each channel that made a sound in this frame. */
  activeChannels: number;
}

/** All are 0 where a core leaves them out, except `userOut`, which is 0x7f, and `uartLines`, which is 3. */
export interface Pins {
  ledUser?: number;
  /** With bit 1 set, bit 0 alone decides; otherwise it is ORed with the host's own. */
  ledPower?: number;
  ledDisk?: number;
  /** `BUTTONS`: presses the OSD button (bit 0) or the user button (bit 1). */
  buttons?: number;
  /** `ps2_kbd_led_status` and `ps2_kbd_led_use`: Caps, Num and Scroll Lock from bit 0. */
  keyboardLeds?: number;
  keyboardLedsUsed?: number;
  /** `status_menumask`. */
  menuMask?: number;
  /** `USER_OUT`, open drain. */
  userOut?: number;
  /** `UART_RTS` in bit 0 and `UART_DTR` in bit 1. */
  uartLines?: number;
  debugView?: number;
}
