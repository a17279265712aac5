import * as v from 'valibot';

import type { ReaderApi } from '../../src-preload/contract.ts';
import { encodeText, ScreenReader, serialPorts, TAG_CAPACITIES } from '../nfc/index.ts';
import type { Runtime } from '../runtime/index.ts';
import { MAX_SCRIPT_BYTES, parseScript } from '../zapscript/index.ts';
import type { Tell } from './backstage.ts';
import { count, type Handlers, nothing, text, texts } from './ipc.ts';

const script = v.pipe(v.string(), v.maxLength(16 * MAX_SCRIPT_BYTES));
const WriteSchema = v.object({
  text: script,
  readerId: v.optional(text),
  mayReplace: v.optional(v.boolean()),
  notUids: v.optional(texts),
});

/** The meter has to show even a text that no tag can hold, and that cannot be encoded. */
function sizeOnTag(words: string): number {
  const bytes = Buffer.byteLength(words);
  return bytes > MAX_SCRIPT_BYTES / 2 ? bytes : encodeText(words).length;
}

export function readerHandlers(runtime: Runtime, tell: Tell): Pick<Handlers, keyof ReaderApi> {
  const { readers } = runtime;
  const screen = new ScreenReader(readers);
  let answer: ((replace: boolean) => void) | undefined;
  readers.on('change', (state) => tell('readers', state));
  runtime.on('tapped', (tapped) => tell('tapped', tapped));

  const confirm = (_: unknown, signal: AbortSignal): Promise<boolean> =>
    new Promise((resolve) => {
      answer = resolve;
      signal.addEventListener('abort', () => resolve(false));
    });

  return {
    readers: [nothing, () => readers.state],
    serialPorts: [nothing, serialPorts],
    tagSize: [script, (words) => ({ bytes: sizeOnTag(words), tags: [...TAG_CAPACITIES] })],
    writeToken: [WriteSchema, (request) => (parseScript(request.text), readers.write(request, { confirm }))],
    answerWrite: [
      v.object({ id: count, replace: v.boolean() }),
      ({ id, replace }) => void (readers.state.writing?.id === id && answer?.(replace)),
    ],
    cancelWrite: [nothing, () => readers.cancelWrite()],
    holdTaps: [v.boolean(), (isHeld) => void (readers.holdsTaps = isHeld)],

    showScreenReader: [v.boolean(), (isShown) => screen.show(isShown)],
    screenTags: [nothing, () => screen.tags()],
    addScreenTag: [v.picklist(['NTAG213', 'NTAG215', 'NTAG216', 'Toy']), (type) => screen.add(type)],
    placeScreenTag: [v.optional(text), (uid) => screen.place(uid)],
  };
}
