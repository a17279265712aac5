import { UserError } from '../base/index.ts';
import type { TagContents, WriteRequest } from '../nfc/index.ts';
import type { ScriptServices } from './model.ts';

const PATIENCE_SECONDS = 60;

/** A write that the API or a script asks for. It has no dialog of its own, so its question is a picker. */
export async function writeUnattended(
  { readers, prompts, front }: ScriptServices,
  request: WriteRequest,
  signal: AbortSignal,
): Promise<TagContents> {
  const able = readers.state.readers.filter(({ canWrite, id }) => canWrite && id === (request.readerId ?? id));
  if (able.length === 0)
    throw new UserError(`There is no reader ${request.readerId ? `"${request.readerId}" ` : ''}to write with.`);

  async function confirm({ text }: TagContents, until: AbortSignal): Promise<boolean> {
    const held = text ? `“${text.slice(0, 80)}”` : 'something else';
    if (!front.hasWindow) throw new UserError(`The tag holds ${held}. To write over that, add "replace": true.`);
    const items = ['Keep it', `Replace it with “${request.text.slice(0, 80)}”`];
    return (await prompts.ask({ kind: 'picker', title: `The tag holds ${held}`, items, selected: 0 }, until)) === 1;
  }

  const patience = AbortSignal.timeout(PATIENCE_SECONDS * 1000);
  front.notice('Hold a tag to the reader, to write it.', false);
  try {
    const tag = await readers.write(request, { confirm, signal: AbortSignal.any([signal, patience]) });
    front.notice('The tag is written.', false);
    return tag;
  } catch (error) {
    if ((error as Error).name !== 'Cancelled' || signal.aborted) throw error;
    throw new UserError(
      `Nothing was written: ${patience.aborted ? `${PATIENCE_SECONDS} seconds passed` : 'it was cancelled'}.`,
    );
  }
}
