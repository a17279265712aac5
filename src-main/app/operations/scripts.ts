// Running ZapScript from the editor, and answering what scripts ask.
import fs from 'node:fs/promises';

import { shell } from 'electron';
import * as v from 'valibot';

import { FileError } from '../../base/index.ts';
import { count, nothing, script, text } from '../../operations/index.ts';
import { COMMANDS, MAX_SCRIPT_BYTES, writeCommand } from '../../zapscript/index.ts';
import { direct } from '../context.ts';

export const scriptOperations = {
  /** Runs a text as a token's. It resolves when that has ended, and a failure has been shown as a notice by then. */
  runScript: direct(script, ({ runtime }, words) => runtime.tokens.run({ type: 'editor', text: words })),
  dryRun: direct(script, ({ runtime }, words) => runtime.tokens.dryRun(words, { mapped: true })),
  scriptCommands: direct(nothing, () => COMMANDS),
  /** Gives a command as text, quoted as its arguments need. */
  writeCommand: direct(
    v.object({ name: text, args: v.array(script), advanced: v.optional(v.record(text, script)) }),
    (_, command) => writeCommand(command),
  ),
  maxScriptBytes: direct(nothing, (): number => MAX_SCRIPT_BYTES),
  /** Gives the open question to a page that has missed its event. */
  currentPrompt: direct(nothing, ({ runtime }) => runtime.prompts.current),
  answerPrompt: direct(
    v.object({ id: count, answer: v.optional(v.union([count, v.picklist(['once', 'always'])])) }),
    ({ runtime }, { id, answer }) => runtime.prompts.answer(id, answer),
  ),
  loadedPlaylist: direct(nothing, ({ runtime }) => runtime.tokens.playlist),
  /** Opens the folder of mapping files, and makes it if need be. */
  openMappingsFolder: direct(nothing, async ({ runtime }) => {
    const { folder } = await runtime.call('mappings', undefined);
    await fs.mkdir(folder, { recursive: true });
    const problem = await shell.openPath(folder);
    if (problem) throw new FileError(folder, problem);
  }),
};
