import { Cancelled, UserError } from '../base/index.ts';
import type { WriteRequest, Writing } from './model.ts';
import { encodeText, type TagContents, writeTag } from './tags/index.ts';
import type { TagPresence } from './tag-presence.ts';

export interface WriteWatch {
  signal?: AbortSignal;
  /** Asks whether the tag's content may go. `signal` ends the question. */
  confirm(tag: TagContents, signal: AbortSignal): Promise<boolean>;
}

interface Bench extends WriteWatch {
  signal: AbortSignal;
  /** The first such token that is on a reader, or comes. */
  next(fits: (visit: TagPresence) => boolean): Promise<TagPresence>;
  show(news: Pick<Writing, 'phase' | 'tag' | 'progress'>): void;
}

/** Before the question, so that nobody gives up a tag's content for a text that cannot take its place. */
function refuseUnfit({ type, whyUnwritable, capacity }: TagContents, text: string): void {
  if (whyUnwritable) throw new UserError(whyUnwritable);
  const { length } = encodeText(text);
  if (length > capacity)
    throw new UserError(`The script takes ${length} bytes, and this ${type} holds ${capacity}. Use a larger tag.`);
}

/** From waiting for a tag to having read it back. Gives the tag as it is now. */
export async function write(request: WriteRequest, { signal, confirm, next, show }: Bench): Promise<TagContents> {
  const { text, readerId, uid, mayReplace, notUids = [] } = request;
  const fits = ({ link, reader, contents }: TagPresence): boolean =>
    !!link &&
    reader.id === (readerId ?? reader.id) &&
    contents.uid === (uid ?? contents.uid) &&
    !notUids.includes(contents.uid);
  for (;;) {
    show({ phase: 'waiting', tag: undefined, progress: 0 });
    const visit = await next(fits);
    const tag = visit.contents;
    if (tag.text === text) return tag;
    refuseUnfit(tag, text);
    if (!tag.isBlank && !mayReplace) {
      show({ phase: 'asking', tag, progress: 0 });
      const agreed = await confirm(tag, AbortSignal.any([signal, visit.gone]));
      // The answer was about a tag that has left.
      if (visit.gone.aborted && !signal.aborted) continue;
      if (!agreed || signal.aborted) throw new Cancelled();
    }
    const onProgress = (progress: number): void => show({ phase: 'writing', tag, progress });
    onProgress(0);
    // Once begun it is not cancelled: finishing takes a moment, and stopping would leave the tag empty.
    return (visit.contents = await writeTag(visit.link!, text, { expected: tag, onProgress }));
  }
}
