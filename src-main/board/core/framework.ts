// What the framework gives a core: the inputs of MiSTer's `emu`, and the outputs of its `hps_io`.

export interface Joystick {
  /** `joystick_N`: right, left, down and up in bits 0 to 3, then the buttons that the config string names. */
  buttons: number;
  /** `joystick_l_analog_N`: Y in bits 15 to 8 and X in 7 to 0, each from -127 to 127. */
  left: number;
  right: number;
  /** From 0 to 255. */
  paddle: number;
  /** The turn since the last update, signed, in bits 7 to 0. Bit 8 toggles with every update. */
  spinner: number;
}

/** Levels. The host changes them only between frames. */
export interface Signals {
  /** `RESET`. */
  reset: boolean;
  /** Bit 0 is the OSD button, bit 1 the user button. */
  buttons: number;
  /** `OSD_STATUS`. */
  isOsdOpen: boolean;
  /** The OSD's options and triggers, 128 bits. Bit 0 is the soft reset. */
  status: bigint;
  /** Six. */
  joysticks: readonly Joystick[];
  /** `USER_IN`, 7 bits: low where the core or the outside pulls a pin down. */
  userIn: number;
  /** `HDMI_WIDTH` and `HDMI_HEIGHT`. */
  screen: { width: number; height: number };
  /** `forced_scandoubler`. On a MiST, the opposite of `scandoubler_disable` in mist.ini. */
  forcedScandoubler: boolean;
  directVideo: boolean;
  /** `ypbpr` in mist.ini. */
  ypbpr: boolean;
  /** `gfx_en`, `snd_en` and `debug_bus`. In release mode they stay at 0x0f, 0x3f and 0. */
  layers: number;
  channels: number;
  debugBus: number;
}

/** Bytes that take up room only once written. Unwritten ones read as 0. */
export interface Memory {
  readonly size: number;
  read(address: number, into: Uint8Array): void;
  write(address: number, from: Uint8Array): void;
  /** The live bytes of a 64 KiB page, for a processor that cannot afford a call for each access. */
  page(index: number): Uint8Array;
}

/** A mounted image: `sd_lba`, `sd_rd`, `sd_wr` and `sd_buff_*`. A transfer is a whole number of blocks, 16 KiB at most. */
export interface BlockDevice {
  /** In bytes. */
  readonly size: number;
  readonly isReadOnly: boolean;
  /** False if it lies past the end, or fails. */
  read(block: number, into: Uint8Array): boolean;
  /** False too if the image is read-only. */
  write(block: number, from: Uint8Array): boolean;
}

export interface Uart {
  /** `uart_mode` and `uart_speed`. */
  readonly mode: number;
  readonly speed: number;
  /** `UART_CTS` and `UART_DSR`. */
  readonly isClearToSend: boolean;
  readonly isReady: boolean;
  send(byte: number): void;
  receive(): number | undefined;
}

/** The MiST's Ethernet adapter, behind the I/O controller's filter. Frames have no checksum at their end. */
export interface Ethernet {
  readonly mac: Uint8Array;
  send(frame: Uint8Array): void;
  receive(): Uint8Array | undefined;
}

export interface Framework {
  readonly signals: Readonly<Signals>;
  readonly sdram: Memory;
  /** `sdram_sz`. */
  readonly sdramSize: number;
  readonly ddr: Memory;
  /** `RTC`: second, minute, hour, day, month, year and weekday in BCD. Like `timestamp`, it is given once. */
  readonly rtc: Uint8Array;
  readonly timestamp: number;
  readonly uart: Uart;
  /** Undefined while no adapter is plugged in. */
  readonly ethernet: Ethernet | undefined;
  /** `status_in` with `status_set`. */
  setStatus(status: bigint): void;
  /** `info_req`: shows a text of the config string's `I` entry, counting from 1. */
  showInfo(info: number): void;
  /** `ioctl_upload_req`: the host calls `upload` and saves the result when the OSD next opens or closes, and at the end. */
  requestUpload(index: number): void;
}
