import { UserError } from '../../base/index.ts';

/** The tag, or its reader, has gone. */
export class TagGone extends UserError {
  constructor(message = 'The tag was taken away.') {
    super(message);
  }
}

/** The tag said no. The link has selected it again, so the next command can follow, but it is not authenticated. */
export class TagRefused extends UserError {}

/** A tag's own commands, as a reader passes them on. Each throws `TagGone` or `TagRefused`. */
export interface TagCommands {
  /** 16 bytes: a Classic's block, or four pages from this one. */
  read(address: number): Promise<Buffer>;
  /** A page of 4 bytes, or a Classic's block of 16. */
  write(address: number, bytes: Buffer): Promise<void>;
  /** For a Classic's sector. False for a wrong key, after which another can be tried. */
  authenticate(block: number, slot: 'A' | 'B', key: Buffer): Promise<boolean>;
  /** The 8 bytes of GET_VERSION, if both the tag and the reader know that command. */
  version(): Promise<Buffer | undefined>;
}

/** A tag that lies on a reader. Once the tag is taken away, its link fails for good. */
export interface TagLink {
  uid: Buffer;
  /** As the anticollision tells it. `type2` is NTAG and Ultralight; any `other` goes by its ID alone. */
  family: 'type2' | 'classic1k' | 'other';
  /** Nothing else speaks to the tag while `work` runs, not even the reader's check that it is still there. */
  use<T>(work: (tag: TagCommands) => Promise<T>): Promise<T>;
}
