import type { ReaderState } from './model.ts';
import type { TagContents, TagLink } from './tags/index.ts';

/** A token on a reader, from when it is placed until it is removed. */
export interface TagPresence {
  reader: ReaderState;
  /** Only a tag has one. */
  link?: TagLink;
  contents: TagContents;
  /** False for a barcode, which never lies anywhere. */
  removable: boolean;
  /** Aborts when the token leaves. */
  gone: AbortSignal;
}

export const isSameToken = ({ contents: a }: TagPresence, { contents: b }: TagPresence): boolean =>
  a.uid === b.uid && a.text === b.text;
