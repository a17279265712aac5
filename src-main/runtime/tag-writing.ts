import { isCancelled, UserError } from '../base/index.ts';
import type { TagContents, WriteRequest } from '../nfc/index.ts';
import type { Runtime } from './runtime.ts';

const WRITE_TIMEOUT_SECONDS = 60;

/** Writes a tag for the API or a script. It has no dialog of its own, so its question is a picker. */
export async function writeUnattended(
  { readers, prompts, ui }: Runtime,
  request: WriteRequest,
  signal: AbortSignal,
): Promise<TagContents> {
  const able = readers.state.readers.filter(({ canWrite, id }) => canWrite && id === (request.readerId ?? id));
  if (able.length === 0)
    throw new UserError(`There is no reader ${request.readerId ? `"${request.readerId}" ` : ''}to write with.`);

  async function confirm({ text }: TagContents, until: AbortSignal): Promise<boolean> {
    const held = text ? `“${text.slice(0, 80)}”` : 'something else';
    if (!ui.hasWindow) throw new UserError(`The tag holds ${held}. To write over that, add "replace": true.`);
    const items = ['Keep it', `Replace it with “${request.text.slice(0, 80)}”`];
    return (await prompts.ask({ kind: 'picker', title: `The tag holds ${held}`, items, selected: 0 }, until)) === 1;
  }

  const timeout = AbortSignal.timeout(WRITE_TIMEOUT_SECONDS * 1000);
  ui.notice('Hold a tag to the reader, to write it.', false);
  try {
    const tag = await readers.write(request, { confirm, signal: AbortSignal.any([signal, timeout]) });
    ui.notice('The tag is written.', false);
    return tag;
  } catch (error) {
    if (!isCancelled(error) || signal.aborted) throw error;
    throw new UserError(
      `Nothing was written: ${timeout.aborted ? `${WRITE_TIMEOUT_SECONDS} seconds passed` : 'it was cancelled'}.`,
    );
  }
}
