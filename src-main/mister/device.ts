import type { Duplex } from 'node:stream';

import type { Drive } from '../journal/index.ts';

export const CARD = '/media/fat';
/** The longest line that /dev/MiSTer_cmd takes. */
export const MAX_COMMAND_BYTES = 1023;
/** In the order in which a MiSTer looks for games. */
export const VOLUMES = [...[0, 1, 2, 3, 4, 5].map((usb) => `/media/usb${usb}`), '/media/network', `${CARD}/cifs`, CARD];

export const volumeOf = (path: string): string => VOLUMES.find((volume) => `${path}/`.startsWith(`${volume}/`)) ?? CARD;

export interface Finished {
  code: number;
  output: string;
  errors: string;
}

export interface RunOptions {
  folder?: string;
  environment?: Record<string, string>;
  input?: string;
  signal?: AbortSignal;
  /** Default: 15 s. */
  timeoutMs?: number;
  /** Without one, a C program holds its lines back until it has a buffer full. Lines then end in CR LF. */
  hasTerminal?: boolean;
  /** Receives the output in place of `Finished`, for a program that goes on. */
  onOutput?(text: string): void;
}

/** A MiSTer that is switched on, as opposed to its card in a reader. */
export interface Live {
  /** Writes one line to /dev/MiSTer_cmd, which gives no reply. */
  command(line: string): Promise<void>;
  /** Gives the running core's name, which is MENU between games. */
  coreName(): Promise<string | undefined>;
  /** Runs a program. Each word reaches it as it is, never as shell text. */
  run(words: readonly string[], options?: RunOptions): Promise<Finished>;
  /** Opens a stream to a port on the MiSTer's own loopback, where Zaparoo listens. */
  connect(port: number): Promise<Duplex>;
}

/** A MiSTer, by the paths that it sees itself: a mounted card is `CARD`, and has nothing outside it. */
export interface Device {
  readonly id: string;
  readonly name: string;
  readonly drive: Drive;
  readonly live?: Live;
  /** The connection has gone, or the card was pulled: open it again. */
  readonly isLost?: boolean;
  /**
   * Converts a path to the one that programs on the device must be given. They differ only where the settings put the
   * MiSTer's files below a `root` folder of the host.
   */
  hostPath(path: string): string;
  close(): Promise<void>;
}
