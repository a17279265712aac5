import * as v from 'valibot';

import { UserError } from '../../base/index.ts';
import type { ReaderState } from '../../nfc/index.ts';
import { type Runtime, writeUnattended } from '../../runtime/index.ts';
import { MAX_SCRIPT_BYTES } from '../../zapscript/index.ts';
import { method, type Methods } from '../rpc.ts';
import { type Notify, text } from './common.ts';

const readerId = v.pipe(
  v.optional(text, ''),
  v.transform((id) => id || undefined),
);
const WriteSchema = v.object({
  text: v.pipe(v.string(), v.maxLength(MAX_SCRIPT_BYTES)),
  readerId,
  /** Ours: do not ask before replacing what the tag holds; and write only the tag with this ID. */
  replace: v.optional(v.boolean(), false),
  uid: v.optional(text),
});

export const readerShape = ({ id, driver, path, name, canWrite }: ReaderState): object => ({
  id: path,
  readerId: id,
  driver,
  info: name,
  connected: true,
  capabilities: [...(canWrite ? ['write'] : []), ...(driver === 'rs232barcode' ? [] : ['removable'])],
});

export function readerMethods(runtime: Runtime, notify: Notify): Methods {
  const { readers } = runtime;
  readers.on('attached', ({ driver, path }) => notify('readers.added', { connected: true, driver, path }));
  readers.on('detached', ({ driver, path }) => notify('readers.removed', { connected: false, driver, path }));
  readers.on('left', ({ removable }) => removable && notify('tokens.removed', null));

  return {
    readers: () => ({ readers: readers.state.readers.map(readerShape), hints: readers.state.hints }),
    'readers.write': method(WriteSchema, async ({ replace, ...request }, { signal }) => {
      await writeUnattended(runtime, { ...request, mayReplace: replace }, signal);
    }),
    'readers.write.cancel': method(v.object({ readerId }), ({ readerId }) => readers.cancelWrite(readerId)),
    /** Ours: the token on a reader, or the next one, which then does not run. */
    'readers.read': (_, { signal }) => {
      if (readers.state.readers.length === 0) throw new UserError('There is no reader.');
      return readers.read(signal);
    },
  };
}
