import type { Progress } from '../src-main/files/index.ts';

/** What the system's menu leaves to the page. */
export type MenuOrder =
  'library' | 'tokens' | 'sort' | 'collection' | 'history' | 'mister' | 'settings' | 'about' | 'find' | 'addFolder';

/** Paths that were dropped or opened, by what they hold. */
export interface Dropped {
  dats: string[];
  folders: string[];
  files: string[];
  /** Where there is one file and nothing else: the game in it, or why there is none. */
  title?: string;
  whyNoGame?: string;
}

export interface QuitQuestion {
  title: string;
  text: string;
  yes: string;
}

/** Something that is shipped with Cartwright. */
export interface Licence {
  group: 'Programs' | 'Fonts' | 'Libraries';
  name: string;
  version: string;
  licence: string;
  source: string;
  text: string;
}

export interface DesktopApi {
  /** The page now listens to every event. */
  pageReady(): void;
  /** The files that the system has asked to open since the last call. */
  takeArrivals(): string[];
  examinePaths(paths: string[]): Dropped;
  /** Whether it is in the library or not. */
  playFile(path: string): void;
  /** Gives a question instead, if there is one to ask. The page asks it, since a pad cannot work the system's. */
  quit(isConfirmed: boolean | undefined): QuitQuestion | undefined;
  logFault(text: string): void;
  showLog(): void;
  licences(): Licence[];
}

export interface DesktopEvents {
  menuOrder: MenuOrder;
  filesArrived: undefined;
  /** The window has entered or left it, perhaps by the system's own button. */
  fullScreen: boolean;
}

/** A small file takes about as long as this many bytes of a large one. */
const FILE_WEIGHT = 64_000;

/** From 0 to 1, for the page and the task bar alike. */
export function shareOf(progress: Progress | undefined): number | undefined {
  if (!progress?.total) return undefined;
  const { bytes, done, totalBytes, total } = progress;
  return Math.min(1, (bytes + done * FILE_WEIGHT) / (totalBytes + total * FILE_WEIGHT));
}
