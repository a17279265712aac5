// NFC readers, writing tags, and the on-screen reader.
import * as v from 'valibot';

import { encodeText, serialPorts, TAG_CAPACITIES } from '../../nfc/index.ts';
import { count, nothing, script, text, texts } from '../../operations/index.ts';
import { MAX_SCRIPT_BYTES, parseScript } from '../../zapscript/index.ts';
import { direct } from '../context.ts';

const WriteSchema = v.object({
  text: script,
  readerId: v.optional(text),
  mayReplace: v.optional(v.boolean()),
  notUids: v.optional(texts),
});

/** Answers the question of the write that is under way: whether to replace what the tag holds. */
let answerReplace: ((replace: boolean) => void) | undefined;

function confirm(_: unknown, signal: AbortSignal): Promise<boolean> {
  return new Promise((resolve) => {
    answerReplace = resolve;
    signal.addEventListener('abort', () => resolve(false));
  });
}

export const readerOperations = {
  readers: direct(nothing, ({ runtime }) => runtime.readers.state),
  serialPorts: direct(nothing, () => serialPorts()),
  /** Gives the bytes that a text takes on a tag, and what each usual kind of tag holds. */
  tagSize: direct(script, (_, words) => {
    const length = Buffer.byteLength(words);
    // The meter has to show even a text that no tag can hold, and that cannot be encoded.
    return { bytes: length > MAX_SCRIPT_BYTES / 2 ? length : encodeText(words).length, tags: [...TAG_CAPACITIES] };
  }),
  /**
   * Waits for a tag, or takes the one that is there, and resolves once the text has been read back from it. Meanwhile
   * no tag runs. A declined question or `cancelWrite` fails it as cancelled, and so does a newer write.
   */
  writeToken: direct(WriteSchema, ({ runtime }, request) => {
    parseScript(request.text);
    return runtime.readers.write(request, { confirm });
  }),
  answerWrite: direct(v.object({ id: count, replace: v.boolean() }), ({ runtime }, { id, replace }) => {
    if (runtime.readers.state.writing?.id === id) answerReplace?.(replace);
  }),
  cancelWrite: direct(nothing, ({ runtime }) => runtime.readers.cancelWrite()),
  /** While true, tags are read and shown but not run: a write dialog is open between two writes. */
  holdTaps: direct(v.boolean(), ({ runtime }, isHeld) => {
    runtime.readers.holdsTaps = isHeld;
  }),

  /** Attaches or detaches the on-screen reader. Its tags last until the app ends. */
  showScreenReader: direct(v.boolean(), ({ screenReader }, isShown) => screenReader.show(isShown)),
  screenTags: direct(nothing, ({ screenReader }) => screenReader.tags()),
  /** Adds a blank tag, or a toy that cannot be written. */
  addScreenTag: direct(v.picklist(['NTAG213', 'NTAG215', 'NTAG216', 'Toy']), ({ screenReader }, type) =>
    screenReader.add(type),
  ),
  /** Puts a tag on the reader, or with no ID takes it off. */
  placeScreenTag: direct(v.optional(text), ({ screenReader }, uid) => screenReader.place(uid)),
};
