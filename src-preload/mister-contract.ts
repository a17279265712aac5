import type { DeviceDraft, MisterStatus } from '../src-main/mister/index.ts';
import type { MisterDevice } from '../src-main/settings/index.ts';

export type { DeviceDraft, MisterDevice, MisterStatus };

export interface PasswordQuestion {
  ticket: number;
  name: string;
  user: string;
  wasWrong: boolean;
}

export interface MisterApi {
  /** Adds a device, or changes the one with the draft's id. The password is kept once it has worked. */
  saveMister(request: { draft: DeviceDraft; password?: string }): MisterStatus;
  removeMister(id: string): void;
  misterStatus(request: { id: string; mayAsk: boolean }): MisterStatus;
  /** Pins the key that the user was shown. */
  trustMister(request: { id: string; fingerprint: string }): void;
  /** With no password, the user has backed out. */
  answerPassword(answer: { ticket: number; password?: string }): void;
}

export interface MisterEvents {
  misterPassword: PasswordQuestion;
}
