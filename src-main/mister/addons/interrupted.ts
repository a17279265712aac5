import { isDeepStrictEqual } from 'node:util';

import { UserError } from '../../base/index.ts';
import { type Journal, RESUMABLE, type FileWorkContext, UNFINISHED } from '../../journal/index.ts';
import type { Device } from '../device.ts';

/** How the command of an add-on's run begins. */
export const ADDON_COMMAND = 'cartwright mister addons';

/**
 * Undoes the changes to a device's add-ons that never ended, and says which. One may have stopped in the middle of its
 * swap, where a new plan would see no add-on and none of the user's files in it.
 */
export async function undoInterrupted(
  { drive }: Device,
  journal: Journal,
  fileWork: FileWorkContext,
): Promise<string[]> {
  const notes: string[] = [];
  for (const { id, title, command, state, drive: address } of journal.runs()) {
    const isInterrupted = RESUMABLE.includes(state) || UNFINISHED.includes(state);
    if (!isInterrupted || !command.startsWith(`${ADDON_COMMAND} `) || !isDeepStrictEqual(address, drive.address))
      continue;
    const { state: ending, problems } = await journal.undo(id, fileWork);
    const left = problems.map(({ path, reason }) => `${path}: ${reason}`);
    if (ending === 'undo-interrupted')
      throw new UserError(`Run ${id} (${title}) was cut off, and has to be undone first. ${left[0] ?? 'Try again.'}`);
    notes.push(`Run ${id} (${title}) had been cut off, and was undone first.`, ...left);
  }
  return notes;
}
