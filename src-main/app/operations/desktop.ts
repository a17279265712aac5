// Dialogs, the clipboard, files from outside, the log and quitting.
import fs from 'node:fs/promises';
import path from 'node:path';

import { type BrowserWindow, clipboard, dialog, shell } from 'electron';
import * as v from 'valibot';

import type { Licence } from '../../../src-preload/licence.ts';
import { UserError } from '../../base/index.ts';
import type { GameRef } from '../../library/index.ts';
import { nothing, text, texts } from '../../operations/index.ts';
import type { Runtime } from '../../runtime/index.ts';
import { builtFile } from '../built.ts';
import { direct } from '../context.ts';
import { showLog } from '../desktop/index.ts';
import { listFolder } from '../list-folder.ts';

const DIALOGS = {
  folder: ['openDirectory', 'createDirectory'],
  folders: ['openDirectory', 'multiSelections'],
  file: ['openFile'],
  files: ['openFile', 'multiSelections'],
} as const;

/** Paths that were dropped or opened, by what they hold. */
export interface Dropped extends Record<'dats' | 'folders' | 'files', string[]> {
  /** Where there is one file and nothing else: the game in it, or why there is none. */
  title?: string;
  whyNoGame?: string;
}

async function choosePaths(window: BrowserWindow, kind: keyof typeof DIALOGS, title: string): Promise<string[]> {
  return (await dialog.showOpenDialog(window, { title, properties: [...DIALOGS[kind]] })).filePaths;
}

async function exportTarget(
  window: BrowserWindow,
  format: 'csv' | 'fixdat',
  folder?: string,
): Promise<string | undefined> {
  if (format === 'fixdat') return folder ?? (await choosePaths(window, 'folder', 'Choose a folder for the fixdats'))[0];
  if (folder) return path.join(folder, `collection ${Date.now()}.csv`);
  const filters = [{ name: 'CSV', extensions: ['csv'] }];
  return (await dialog.showSaveDialog(window, { defaultPath: 'collection.csv', filters })).filePath;
}

async function gameIn(runtime: Runtime, file: string): Promise<GameRef> {
  const target = await runtime.call('find', { command: 'launch', path: file });
  if (target.kind !== 'game') throw new UserError(`${file}: only a MiSTer can start this.`);
  return target.game;
}

export const desktopOperations = {
  /** Tells that the page now listens to every event. A page that was loaded again is sent those that it has missed. */
  pageReady: direct(nothing, (context) => {
    const { runtime, sendEvent } = context;
    sendEvent('jobs', runtime.jobs.all);
    if (runtime.launches.session) sendEvent('session', runtime.launches.session);
    if (context.hasCrashed) sendEvent('notice', { text: 'The window crashed, and was opened again.', isProblem: true });
    context.hasCrashed = false;
  }),

  choosePaths: direct(
    v.object({ kind: v.picklist(['folder', 'folders', 'file', 'files']), title: text }),
    ({ window }, { kind, title }) => choosePaths(window, kind, title),
  ),
  listFolder: direct(text, (_, folder) => listFolder(folder)),
  copyText: direct(v.pipe(v.string(), v.maxLength(1 << 20)), (_, words) => clipboard.writeText(words)),
  showInFolder: direct(text, (_, file) => shell.showItemInFolder(file)),
  /** Exports the last collection, asking where unless told. Gives the files written: none if the user backs out. */
  exportCollection: direct(
    v.object({ format: v.picklist(['csv', 'fixdat']), folder: v.optional(text) }),
    async ({ window, runtime }, { format, folder }) => {
      const target = await exportTarget(window, format, folder);
      return target ? runtime.call('writeCollection', { format, target }) : [];
    },
  ),

  /** Gives the files that the system has asked to open since the last call. */
  takeOpenedFiles: direct(nothing, ({ openedFiles }) => openedFiles.take()),
  examinePaths: direct(texts, async ({ runtime }, paths): Promise<Dropped> => {
    const found = await runtime.call('classifyPaths', paths);
    if (paths.length !== 1 || found.files.length !== 1) return found;
    return gameIn(runtime, found.files[0]!).then(
      ({ title }) => ({ ...found, title }),
      ({ message }: Error) => ({ ...found, whyNoGame: message }),
    );
  }),
  /** Plays a file, whether it is in the library or not. */
  playFile: direct(text, async ({ runtime }, file) =>
    runtime.launches.launch(await runtime.call('playableOf', await gameIn(runtime, file))),
  ),

  /** Quits, or gives a question instead if there is one to ask. The page asks it, since a pad cannot work the system's. */
  quit: direct(v.optional(v.boolean()), ({ quitting }, isConfirmed) => {
    const question = isConfirmed ? undefined : quitting.question;
    if (!question) void quitting.leave();
    return question;
  }),
  logFault: direct(v.string(), ({ log }, words) => log.error(`In the window: ${words}`)),
  showLog: direct(nothing, ({ log }) => showLog(log)),
  licences: direct(nothing, async () => {
    const built = JSON.parse(await fs.readFile(builtFile('licences.json'), 'utf8')) as Licence[];
    // One build runs on either version of Electron.
    return built.map((one) => (one.name === 'Electron' ? { ...one, version: process.versions.electron } : one));
  }),
};
