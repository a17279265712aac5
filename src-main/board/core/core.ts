import type { Z80 } from '../chips/z80/index.ts';
import type { BlockDevice, Framework } from './framework.ts';
import type { Audio, Pins, Video } from './outputs.ts';

/** `ioctl_download`, whole. */
export interface Download {
  /** `ioctl_index`: the file's number in bits 5 to 0, and its extension's place in the entry's list above them. */
  index: number;
  /** In upper case, with its dot. */
  extension: string;
  bytes: Uint8Array;
  /** Where in DDR the host has put the bytes, if the config string gives an address. */
  address?: number;
}

/** What the debugger may see of a core that has a Z80. */
export interface Probe {
  cpu: Z80;
  /** Reads as the processor would, with no side effect. */
  peek(address: number): number;
  /** Runs one instruction and brings `video` up to date. True if that ended the frame; if not, `run` finishes it. */
  step(): boolean;
}

/** A machine, run one video frame at a time. */
export interface Core {
  readonly video: Video;
  readonly audio?: Audio;
  readonly pins: Pins;
  /**
   * What a save state holds, by name: each part's own fields that are numbers, booleans, typed arrays or arrays of
   * numbers. Saves store these names, so they may be added to but not changed. The host saves SDRAM and DDR itself.
   */
  readonly parts: Record<string, object>;
  readonly probe?: Probe;
  /** Accesses to each of SDRAM's four banks in the last frame, while the picture was drawn and while it was blank. */
  readonly sdramAccesses?: { active: Uint32Array; blank: Uint32Array };
  run(): void;
  /** After a save state has been put into `parts`: redo what is derived from them. */
  restored?(): void;
  /** `ps2_key`: a set 2 scan code, with bit 8 if extended and bit 9 if pressed. Bit 10 toggles. */
  key?(word: number): void;
  /** `ps2_mouse`: a PS/2 packet from bit 0, and bit 24 toggling. `ps2_mouse_ext`: the wheel in bits 7 to 0. */
  mouse?(word: number, extra: number): void;
  download?(file: Download): void;
  /** `ioctl_upload`. */
  upload?(index: number): Uint8Array;
  /** `img_mounted`. Undefined takes the image away. A MiST's SD card is drive 0. */
  mount?(drive: number, device: BlockDevice | undefined): void;
}

export interface CoreDefinition {
  /** As `--lesson` names it: `7c`. */
  id: string;
  title: string;
  /** Whose config string grammar and ini file it has. */
  platform: 'mist' | 'mister';
  /** `CONF_STR`. Empty for a core that has no OSD of its own. */
  config: string;
  /** The most that a download may hold. Without it, the core takes none. */
  romBytes?: number;
  /** It does nothing until it has had download 0. */
  needsRom?: boolean;
  /** `VDNUM`. Default: 0. */
  drives?: number;
  /** `BLKSZ`, in bytes. Default: 512. */
  blockSize?: number;
  hasEthernet?: boolean;
  create(framework: Framework): Core;
}
