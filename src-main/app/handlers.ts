import path from 'node:path';

import { app, type BrowserWindow, clipboard, dialog, shell } from 'electron';
import * as v from 'valibot';

import type {
  BoardApi,
  DatUpdate,
  DesktopApi,
  LaunchApi,
  PhoneApi,
  PlayerApi,
  ReaderApi,
  ScriptApi,
  Settings,
} from '../../src-preload/contract.ts';
import { LANGUAGES, REGIONS } from '../names/index.ts';
import { TOKENS } from '../output-path/index.ts';
import { ProfileSchema, SettingsSchema } from '../settings/index.ts';
import { FLAG_GROUPS, LEFT_OUT_KINDS } from '../sorter/index.ts';
import type { Runtime } from '../runtime/index.ts';
import { addonHandlers } from './addon-handlers.ts';
import type { Backstage, Tell } from './backstage.ts';
import { listFolder } from './browse.ts';
import { cardScriptHandlers } from './card-script-handlers.ts';
import { inboxHandlers } from './inbox-handlers.ts';
import { count, type Handlers, nothing, text } from './ipc.ts';
import { labelHandlers } from './labels.ts';
import { libraryHandlers } from './library-handlers.ts';
import { misterHandlers } from './mister-handlers.ts';
import { savesHandlers } from './saves-handlers.ts';
import { syncHandlers } from './sync-handlers.ts';
import { datFolderIn } from './tasks.ts';

const DIALOGS = {
  folder: ['openDirectory', 'createDirectory'],
  folders: ['openDirectory', 'multiSelections'],
  file: ['openFile'],
  files: ['openFile', 'multiSelections'],
} as const;

type OwnHandlers = Omit<
  Handlers,
  | keyof BoardApi
  | keyof DesktopApi
  | keyof LaunchApi
  | keyof PhoneApi
  | keyof PlayerApi
  | keyof ReaderApi
  | keyof ScriptApi
>;

export function handlersFor(window: BrowserWindow, backstage: Backstage, runtime: Runtime, tell: Tell): OwnHandlers {
  const { desk, sorter } = backstage;
  const { home, settings: settingsFile } = runtime;
  const fromWindow = new WeakSet<Settings>();
  runtime.on('settings', (settings) => fromWindow.has(settings) || tell('settings', settings));

  const choose = async (kind: keyof typeof DIALOGS, title: string): Promise<string[]> =>
    (await dialog.showOpenDialog(window, { title, properties: [...DIALOGS[kind]] })).filePaths;

  async function exportTarget(format: 'csv' | 'fixdat'): Promise<string | undefined> {
    if (format === 'fixdat') return (await choose('folder', 'Choose a folder for the fixdats'))[0];
    return (
      await dialog.showSaveDialog(window, {
        defaultPath: 'collection.csv',
        filters: [{ name: 'CSV', extensions: ['csv'] }],
      })
    ).filePath;
  }

  async function downloadDats(): Promise<DatUpdate> {
    const { settings } = settingsFile.load();
    const { dats, cloneLists } = await backstage.run('download', (report) =>
      sorter.call('downloadDats', settings, report),
    );
    if (cloneLists.fetched > 0) backstage.libraryChanged();
    const [problem] = cloneLists.problems;
    if (problem) {
      const text = `A clone list was not updated, so a title that was renamed abroad may count twice. ${problem.path}: ${problem.reason}`;
      tell('notice', { text, isProblem: false, isNeutral: true });
    }
    return dats;
  }

  return {
    ...addonHandlers(backstage, settingsFile),
    ...cardScriptHandlers(backstage, tell),
    ...inboxHandlers(backstage),
    ...libraryHandlers(backstage),
    ...savesHandlers(backstage),
    ...syncHandlers(backstage),
    ...labelHandlers(window),
    ...misterHandlers(runtime, tell),
    start: [
      nothing,
      () => {
        const loaded = settingsFile.load();
        backstage.follow(loaded.settings);
        void backstage.firstScan();
        const tables = {
          flagGroups: FLAG_GROUPS,
          leftOutKinds: LEFT_OUT_KINDS,
          tokens: TOKENS,
          regions: REGIONS,
          languages: LANGUAGES,
        };
        return { ...loaded, ...tables, version: app.getVersion(), home, datFolder: datFolderIn(home) };
      },
    ],
    saveSettings: [
      v.object({ before: SettingsSchema, after: SettingsSchema }),
      async ({ before, after: settings }) => {
        if (before.fullScreen !== settings.fullScreen) window.setFullScreen(settings.fullScreen);
        fromWindow.add(settings);
        await runtime.saveSettings(settings, before);
      },
    ],
    choosePaths: [
      v.object({ kind: v.picklist(['folder', 'folders', 'file', 'files']), title: text }),
      ({ kind, title }) => choose(kind, title),
    ],
    listFolder: [text, listFolder],
    pressed: [nothing, () => void runtime.emit('pressed')],
    copyText: [v.pipe(v.string(), v.maxLength(1 << 20)), (words) => clipboard.writeText(words)],
    showInFolder: [text, (file) => shell.showItemInFolder(file)],

    describeProfile: [ProfileSchema, (profile) => desk.call('describeProfile', profile)],
    preview: [
      ProfileSchema,
      (profile) => backstage.run('preview', (report) => sorter.call('preview', profile, report)),
    ],
    apply: [
      v.object({ sweepsConfirmed: v.boolean(), command: v.optional(v.string()) }),
      (request) => backstage.run('apply', (report) => sorter.call('apply', request, report)),
    ],
    cancelJob: [nothing, () => sorter.call('cancel', undefined)],
    downloadDats: [nothing, downloadDats],

    runs: [nothing, () => desk.call('runs', undefined)],
    failures: [count, (run) => desk.call('failures', run)],
    undoOutlook: [count, (run) => desk.call('undoOutlook', run)],
    undo: [count, (run) => backstage.run('undo', (report) => sorter.call('undo', run, report))],
    resume: [count, (run) => backstage.run('resume', (report) => sorter.call('resume', run, report))],
    dismiss: [count, (run) => backstage.run('resume', (report) => sorter.call('dismiss', run, report))],
    emptyUndo: [v.optional(count), (run) => backstage.run('empty', (report) => sorter.call('emptyUndo', run, report))],

    collection: [
      v.object({ profile: ProfileSchema, wantedOnly: v.boolean(), isForced: v.optional(v.boolean()) }),
      (request) => backstage.run('collection', (report) => sorter.call('collection', request, report)),
    ],
    exportCollection: [
      v.object({ format: v.picklist(['csv', 'fixdat']), folder: v.optional(text) }),
      async ({ format, folder }) => {
        const inFolder = format === 'csv' && folder ? path.join(folder, `collection ${Date.now()}.csv`) : folder;
        const target = inFolder ?? (await exportTarget(format));
        // As a job, so that it comes after a count that is under way.
        return target ? backstage.run('collection', () => sorter.call('exportCollection', { format, target })) : [];
      },
    ],
  };
}
