import { Cancelled, UserError } from '../base/index.ts';
import type { WriteRequest, Writing } from './model.ts';
import { encodeText, type TagContents, writeTag } from './tags/index.ts';
import type { TagPresence } from './tag-presence.ts';

export interface WriteCallbacks {
  signal?: AbortSignal;
  /** Asks whether the tag's content may go. `signal` ends the question. */
  confirm(tag: TagContents, signal: AbortSignal): Promise<boolean>;
}

export interface WriteContext extends WriteCallbacks {
  signal: AbortSignal;
  /** Gives the first token on a reader that fits, waiting for one if need be. */
  next(fits: (presence: TagPresence) => boolean): Promise<TagPresence>;
  show(state: Pick<Writing, 'phase' | 'tag' | 'progress'>): void;
}

/** Throws if the text cannot be written to the tag. It runs before the user is asked to give up the tag's content. */
function refuseUnfit({ type, whyUnwritable, capacity }: TagContents, text: string): void {
  if (whyUnwritable) throw new UserError(whyUnwritable);
  const { length } = encodeText(text);
  if (length > capacity)
    throw new UserError(`The script takes ${length} bytes, and this ${type} holds ${capacity}. Use a larger tag.`);
}

/** Waits for a tag, asks before replacing its content, writes it, and gives what was read back. */
export async function write(
  request: WriteRequest,
  { signal, confirm, next, show }: WriteContext,
): Promise<TagContents> {
  const { text, readerId, uid, mayReplace, notUids = [] } = request;
  const fits = ({ link, reader, contents }: TagPresence): boolean =>
    !!link &&
    reader.id === (readerId ?? reader.id) &&
    contents.uid === (uid ?? contents.uid) &&
    !notUids.includes(contents.uid);
  for (;;) {
    show({ phase: 'waiting', tag: undefined, progress: 0 });
    const presence = await next(fits);
    const tag = presence.contents;
    if (tag.text === text) return tag;
    refuseUnfit(tag, text);
    if (!tag.isBlank && !mayReplace) {
      show({ phase: 'asking', tag, progress: 0 });
      const agreed = await confirm(tag, AbortSignal.any([signal, presence.gone]));
      // The answer was about a tag that has left.
      if (presence.gone.aborted && !signal.aborted) continue;
      if (!agreed || signal.aborted) throw new Cancelled();
    }
    const onProgress = (progress: number): void => show({ phase: 'writing', tag, progress });
    onProgress(0);
    // Once begun it is not cancelled: finishing takes a moment, and stopping would leave the tag empty.
    return (presence.contents = await writeTag(presence.link!, text, { expected: tag, onProgress }));
  }
}
