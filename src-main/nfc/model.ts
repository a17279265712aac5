import type { ReaderInfo } from './driver.ts';
import type { TagContents } from './tags/model.ts';

export interface ReaderState extends ReaderInfo {
  id: string;
  /** What lies on it. */
  token?: TagContents;
}

/** The one write that is under way. */
export interface Writing {
  id: number;
  text: string;
  /** `asking`: the tag holds something else, and `answerWrite` is awaited. */
  phase: 'waiting' | 'asking' | 'writing';
  tag?: TagContents;
  /** From 0 to 1, reading back included. */
  progress: number;
}

export interface ReadersState {
  readers: ReaderState[];
  hints: string[];
  writing?: Writing;
}

export interface WriteRequest {
  text: string;
  /** Any that can write, unless one is named. */
  readerId?: string;
  /** Only the tag with this ID. */
  uid?: string;
  /** Replace what the tag holds without asking. */
  mayReplace?: boolean;
  /** Tags to pass over, such as those that a batch has written already. */
  notUids?: string[];
}

/** One of the simulated tags of the on-screen reader. */
export interface ScreenTag {
  uid: string;
  type: string;
  text: string;
  isPlaced: boolean;
}
