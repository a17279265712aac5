import type { ReadersState, ReaderState, ScreenTag, WriteRequest, Writing } from '../src-main/nfc/model.ts';
import type { TagContents } from '../src-main/nfc/tags/model.ts';

export type { ReadersState, ReaderState, ScreenTag, TagContents, WriteRequest, Writing };

export interface ReaderApi {
  readers(): ReadersState;
  serialPorts(): { path: string; name: string }[];
  /** The bytes that a text takes on a tag, and what each usual kind of tag holds. */
  tagSize(text: string): { bytes: number; tags: { type: string; capacity: number }[] };
  /**
   * Waits for a tag, or takes the one that is there, and resolves once the text has been read back from it. Meanwhile
   * no tag runs. A declined question or `cancelWrite` fails it as Cancelled, and so does a newer write.
   */
  writeToken(request: WriteRequest): TagContents;
  answerWrite(reply: { id: number; replace: boolean }): void;
  cancelWrite(): void;
  /** While true, tags are read and shown but not run: a write dialog is open between two writes. */
  holdTaps(isHeld: boolean): void;

  /** The on-screen reader is attached from `showScreenReader(true)` on. Its tags last until the app ends. */
  showScreenReader(isShown: boolean): void;
  screenTags(): ScreenTag[];
  /** Adds a blank NTAG213, 215 or 216, or a toy that cannot be written. */
  addScreenTag(type: 'NTAG213' | 'NTAG215' | 'NTAG216' | 'Toy'): ScreenTag;
  /** With no ID, takes the tag off. */
  placeScreenTag(uid: string | undefined): void;
}

export interface ReaderEvents {
  readers: ReadersState;
  /** A reader has seen a token. An `unknown` one has neither a text nor a mapping, and may be given one. */
  tapped: { outcome: 'running' | 'failed' | 'unknown'; uid: string; type: string };
}
