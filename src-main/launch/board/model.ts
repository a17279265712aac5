import type { DebugView, Input, Leds, Picture } from '../../board/index.ts';
import type { Page } from '../../osd/index.ts';
import type { Pace } from './pacer.ts';

/** A band of the picture, from row `top` down, as RGBA. */
export interface Rows extends Omit<Picture, 'pixels'> {
  top: number;
  bytes: Uint8Array;
}

/** The board's status, sent with the picture. Events are counted, so that none is lost with a skipped frame. */
export interface Signs {
  leds: Leds;
  isPaused: boolean;
  info?: { text: string; isProblem?: boolean; count: number };
  osdPresses: number;
}

export interface Update {
  rows?: Rows;
  signs: Signs;
}

export type FromWindow = { kind: 'drawn' } | Extract<Input, { kind: 'key' | 'mouse' | 'pad' | 'osd' }>;

export interface Lesson {
  id: string;
  name: string;
}

/** What the OSD is made from. */
export interface BoardFacts {
  lesson: Lesson;
  /** For one of our demos. */
  about?: string;
  /** The core's own items. */
  menu: Page;
  hasKeyboard: boolean;
  hasMouse: boolean;
  playsSongs: boolean;
  /** Where a browser finds the board's web server. */
  address?: string;
  isRelease: boolean;
}

/** What the window must do after a choice in the core's menu. */
export interface Choosing {
  wants?: { title: string; isFolder: boolean };
  closesMenu?: boolean;
}

export type Inspection = DebugView & { pace: Pace };

/** `asked` is the file that the last choice in the core's menu wanted. */
export const BOARD_FILES = ['asked', 'song', 'recording'] as const;
export type BoardFile = (typeof BOARD_FILES)[number];

// prettier-ignore
export const BOARD_ACTIONS = [
  'pause', 'resume', 'reset', 'screenshot', 'stepInstruction', 'stepFrame', 'dump', 'record', 'stopTape',
] as const;
export type BoardAction = (typeof BOARD_ACTIONS)[number];
