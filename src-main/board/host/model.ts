// What the host takes and gives, as plain data that can cross threads.

/** A pad in the user's terms. The host lays it out as the config string asks. */
export interface PadState {
  /** Of `up`, `down`, `left`, `right`, `south`, `east`, `west`, `north`, `l1`, `r1`, `l2`, `r2`, `start` and `select`. */
  held: readonly string[];
  /** Left X and Y, then right X and Y, from -1 to 1. */
  axes: readonly number[];
}

/** Everything that a player does, so that a recording of these replays exactly. */
export type Input =
  /** `code` is the key's place, as `KeyboardEvent.code` names it. */
  | { kind: 'key'; code: string; isDown: boolean }
  /** Right and down are positive. `buttons` is as in a `MouseEvent`. */
  | { kind: 'mouse'; x: number; y: number; buttons: number; wheel: number }
  | { kind: 'pad'; player: number; pad: PadState }
  | { kind: 'paddle'; player: number; position: number }
  | { kind: 'spinner'; player: number; turn: number }
  | { kind: 'button'; button: 'user' | 'reset'; isDown: boolean }
  | { kind: 'osd'; isOpen: boolean }
  /** A choice in the OSD, as all of the status bits in hex. */
  | { kind: 'status'; status: string }
  /** Raises a status bit for one frame. With `closesOsd`, whoever shows the OSD is to close it. */
  | { kind: 'trigger'; bit: number; closesOsd?: boolean }
  /** Raises `RESET` for one frame. */
  | { kind: 'reset' }
  /** One of the host's own options, by the names that its page of the OSD gives them. */
  | { kind: 'setting'; name: string; value: string }
  | { kind: 'eject'; drive: number }
  /** Saves the core's memory now, as a MiST's `R` entry does. */
  | { kind: 'save'; bytes: number }
  /** Bytes from the far end of the UART. */
  | { kind: 'uart'; bytes: readonly number[] }
  /** What the outside does to the user port: a 0 pulls that pin down. */
  | { kind: 'userPort'; pins: number };

/** The OSD wants a file from the user, which goes to `Machine.loadFile`. */
export interface FileRequest {
  kind: 'file';
  /** The menu's item. */
  id: string;
  label: string;
  /** In lower case, without dots. Empty if any file will do. */
  extensions: string[];
  /** A folder is wanted, not a file. */
  isFolder?: boolean;
}

export interface Picture {
  width: number;
  height: number;
  /** 0xffBBGGRR, rotated and with gamma applied. The next frame writes over it. */
  pixels: Uint32Array;
  /** Width over height as it is to be shown; 0 fills the screen. */
  aspect: number;
  /** In place of `aspect`, when the core asks for a size in the screen's pixels. */
  size?: { width: number; height: number };
}

export interface Leds {
  user: boolean;
  power: boolean;
  disk: boolean;
  /** Caps, Num and Scroll Lock from bit 0. */
  keyboard: number;
}

export interface Frame {
  picture: Picture;
  /** Left and right in turn, signed, at `SAMPLE_RATE`. The next frame writes over it. */
  sound: Int16Array;
  /** How long it lasts on the real board. */
  seconds: number;
  leds: Leds;
  /** A text that the core asked to show, or a warning of the host's. */
  info?: string;
  /** The core pressed the OSD button. */
  wantsOsd?: true;
}

export interface Setup {
  /** The core's id. */
  core: string;
  /** Binary or Intel hex. Default: `<core's name>.rom` on a card that is a folder, or else our demo. */
  rom?: string;
  /** A folder or an image. Default: the demo's own card. */
  card?: string;
  /** A .ym file for lesson 8 to play, in place of `card`: it becomes song.ym on a card of its own. */
  song?: string;
  /** Default: mist.ini or MiSTer.ini on a card that is a folder. */
  ini?: string;
  /** The board's IP address, for a program that is not at 192.168.0.2 and sends no ARP by itself. */
  address?: string;
  /** The folder of our demos. */
  demos: string;
  /** Where options and NVRAM are kept. Without it, nothing is. */
  store?: string;
  /** What the RTC says, in milliseconds since 1970. Default: now. */
  time?: number;
  /**
   * Whether the core's writes change an image's file, or last only until the machine is closed. By default they change
   * one that the user mounts from the core's own menu, and not the card.
   */
  isCardWritable?: boolean;
  /** What the core is told of the display. Default: 1920 by 1080. */
  screen?: { width: number; height: number };
}
