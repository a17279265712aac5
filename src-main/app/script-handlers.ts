import fs from 'node:fs/promises';

import { shell } from 'electron';
import * as v from 'valibot';

import type { ApiStatus, ScriptApi } from '../../src-preload/contract.ts';
import { FileError } from '../base/index.ts';
import type { Runtime } from '../runtime/index.ts';
import { COMMANDS, MAX_SCRIPT_BYTES, MAPPING_FIELDS, MAPPING_MATCHES, writeCommand } from '../zapscript/index.ts';
import type { Tell } from './backstage.ts';
import { count, type Handlers, nothing, text } from './ipc.ts';

const HISTORY_SHOWN = 200;

// The parser states the real limit, in words that the editor can show.
const script = v.pipe(v.string(), v.maxLength(16 * MAX_SCRIPT_BYTES));
const PermissionSchema = v.object({ kind: v.picklist(['host', 'program']), name: text });
const MappingSchema = v.object({
  id: v.optional(count),
  label: text,
  enabled: v.boolean(),
  field: v.picklist(MAPPING_FIELDS),
  match: v.picklist(MAPPING_MATCHES),
  pattern: text,
  script,
});

export function scriptHandlers(
  runtime: Runtime,
  tell: Tell,
  apiStatus: () => ApiStatus,
): Pick<Handlers, keyof ScriptApi> {
  const { desk } = runtime;
  runtime.on('prompt', (prompt) => tell('prompt', prompt));
  runtime.on('playlist', (playlist) => tell('playlist', playlist));
  runtime.on('tokenRan', (record) => tell('tokenRan', record));

  return {
    runScript: [script, (words) => runtime.run({ type: 'editor', text: words })],
    rehearse: [script, (words) => runtime.dryRun(words, { mapped: true })],
    scriptCommands: [nothing, () => COMMANDS],
    scriptForGame: [
      count,
      async (id) => writeCommand({ name: 'launch.title', args: [await desk.call('portableTitle', id)] }),
    ],
    writeCommand: [
      v.object({ name: text, args: v.array(script), advanced: v.optional(v.record(text, script)) }),
      (command) => writeCommand(command),
    ],
    longestScript: [nothing, () => MAX_SCRIPT_BYTES],
    currentPrompt: [nothing, () => runtime.prompts.current],
    answerPrompt: [
      v.object({ id: count, answer: v.optional(v.union([count, v.picklist(['once', 'always'])])) }),
      ({ id, answer }) => runtime.prompts.answer(id, answer),
    ],
    tokenHistory: [nothing, () => desk.call('tokenHistory', HISTORY_SHOWN)],

    loadedPlaylist: [nothing, () => runtime.playlist],
    savedPlaylists: [nothing, () => desk.call('savedPlaylists', undefined)],
    savePlaylist: [
      v.object({
        name: text,
        was: v.optional(text),
        items: v.pipe(v.array(v.object({ name: text, script })), v.maxLength(20_000)),
      }),
      (playlist) => desk.call('savePlaylist', playlist),
    ],
    deletePlaylist: [text, (name) => desk.call('deletePlaylist', name)],

    mappings: [nothing, () => desk.call('mappings', undefined)],
    saveMapping: [
      MappingSchema,
      async ({ id, ...draft }) =>
        void (await (id === undefined ? desk.call('addMapping', draft) : desk.call('updateMapping', { id, ...draft }))),
    ],
    deleteMapping: [count, (id) => desk.call('deleteMapping', id)],
    openMappingsFolder: [
      nothing,
      async () => {
        const { folder } = await desk.call('mappings', undefined);
        await fs.mkdir(folder, { recursive: true });
        const problem = await shell.openPath(folder);
        if (problem) throw new FileError(folder, problem);
      },
    ],

    permissions: [nothing, () => desk.call('permissions', undefined)],
    allow: [PermissionSchema, async (permission) => void (await desk.call('allow', permission))],
    forbid: [PermissionSchema, (permission) => desk.call('forbid', permission)],
    apiStatus: [nothing, apiStatus],
  };
}
