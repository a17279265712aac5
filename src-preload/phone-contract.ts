import type { PadButton } from '../src-main/launch/index.ts';
import type {
  Invitation,
  ListedPhone,
  NowPlaying,
  PairedPhone,
  PhoneCalls,
  PhoneGame,
  PhoneNotification,
  PhoneTarget,
  GameFilter,
} from '../src-main/server/index.ts';

export type { Invitation, ListedPhone, NowPlaying, PhoneCalls, PhoneGame, PhoneNotification, PhoneTarget, GameFilter };
export type PhoneButton = PadButton;

export interface PhoneApi {
  phones(): ListedPhone[];
  /** A new code, in place of the last. */
  invitePhone(): Invitation;
  withdrawInvitation(): void;
  removePhone(id: string): void;
}

export interface PhoneEvents {
  /** The list has changed. It gives the phone that has just been paired, if one has. */
  phones: PairedPhone | undefined;
  /** The buttons that phones hold while no game runs. */
  phoneSteers: PadButton[];
}
