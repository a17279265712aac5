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
  /** Raises a status bit for a moment. */
  | { kind: 'trigger'; bit: number };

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
  /** A text that the core asked to show. */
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
  /** Default: mist.ini or MiSTer.ini on a card that is a folder. */
  ini?: string;
  /** The folder of our demos. */
  demos: string;
  /** Where options and NVRAM are kept. Without it, nothing is. */
  store?: string;
  /** What the RTC says, in milliseconds since 1970. Default: now. */
  time?: number;
}
