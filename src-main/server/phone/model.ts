import type { PadButton } from '../../launch/index.ts';
import type { SystemCounts, Tile } from '../../library/index.ts';

export interface PairedPhone {
  id: string;
  name: string;
  paired: number;
}

export interface ListedPhone extends PairedPhone {
  isConnected: boolean;
}

/** What a QR code holds: one link for each address of this machine. */
export interface Invitation {
  links: string[];
  expires: number;
  /** No other device can open it. */
  isLocalOnly: boolean;
}

/** Where games are played: `here`, or a MiSTer. */
export interface PhoneTarget {
  id: string;
  name: string;
}

export interface NowPlaying {
  game?: { title: string; detail: string };
  /** What the pad would work now, in words. */
  padNote: string;
  /** It works the window's library. */
  isSteering?: boolean;
  /** It could not be asked, and the note says why. */
  isAway?: boolean;
}

export type PhoneGame = Pick<Tile, 'id' | 'title' | 'systemName' | 'label' | 'favourite' | 'offline'> & {
  /** An address, which needs the phone's key. */
  cover?: string;
};

export interface GameFilter {
  system?: string;
  view?: 'favourites' | 'recent';
}

/** All that a paired phone can ask. */
export interface PhoneCalls {
  targets(params: object): PhoneTarget[];
  shelves(params: object): SystemCounts & { isIndexing: boolean };
  games(params: GameFilter & { text?: string; offset?: number }): { games: PhoneGame[]; hasMore: boolean };
  playing(params: { target: string }): NowPlaying;
  /** `isMissing` says that the MiSTer lacks the game, which `send` puts there first. */
  launch(params: { target: string; id: number; send?: boolean }): { isMissing?: true };
  stop(params: { target: string }): void;
  /** All that is down now, so that each call mends a lost one. Keys are named as by `KeyboardEvent.code`. */
  hold(params: { target: string; buttons: PadButton[]; keys: string[] }): void;
  /** Erases so many characters first. */
  type(params: { target: string; erase: number; text: string }): void;
}

export type PhoneNotification = 'playing' | 'library' | 'targets';
