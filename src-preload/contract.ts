import type { DatUpdate } from '../src-main/dat/index.ts';
import type { Progress } from '../src-main/files/index.ts';
import type { RunOutcome, RunSummary, UndoOutlook } from '../src-main/journal/index.ts';
import type { PlaySession } from '../src-main/launch/index.ts';
import type { TokenInfo } from '../src-main/output-path/index.ts';
import type { SortOutcome, JobPhase } from '../src-main/services.ts';
import type { LoadedSettings, Profile, Settings } from '../src-main/settings/index.ts';
import type { Flag, LeftOutKind, ListedGame, Preview, DatCompletion, Verb } from '../src-main/sorter/index.ts';

import type { AddonApi } from './addon-contract.ts';
import type { BoardApi } from './board-contract.ts';
import type { CardScriptApi, CardScriptEvents } from './card-script-contract.ts';
import type { DesktopApi, DesktopEvents } from './desktop-contract.ts';
import type { InboxApi, InboxEvents, InboxReport } from './inbox-contract.ts';
import type { LabelApi } from './label-contract.ts';
import type { LaunchApi } from './launch-contract.ts';
import type { LibraryApi } from './library-contract.ts';
import type { MisterApi, MisterEvents } from './mister-contract.ts';
import type { PhoneApi, PhoneEvents } from './phone-contract.ts';
import type { PlayerApi } from './player-contract.ts';
import type { ReaderApi, ReaderEvents } from './reader-contract.ts';
import type { SavesApi } from './saves-contract.ts';
import type { ScriptApi, ScriptEvents } from './script-contract.ts';
import type { SyncApi } from './sync-contract.ts';

export type * from './board-contract.ts';
export type * from './desktop-contract.ts';
export type * from './inbox-contract.ts';
export type * from './label-contract.ts';
export type * from './launch-contract.ts';
export type * from './library-contract.ts';
export type * from './mister-contract.ts';
export type * from './phone-contract.ts';
export type * from './player-contract.ts';
export type * from './reader-contract.ts';
export type * from './saves-contract.ts';
export type * from './script-contract.ts';
export type * from './sync-contract.ts';
export type {
  DatUpdate,
  Flag,
  LeftOutKind,
  ListedGame,
  PlaySession,
  Preview,
  Profile,
  Progress,
  RunOutcome,
  RunSummary,
};
export type { Settings, SortOutcome, JobPhase, DatCompletion, TokenInfo, UndoOutlook, Verb };

export interface Startup extends LoadedSettings {
  version: string;
  home: string;
  /** Where downloaded DATs go. */
  datFolder: string;
  flagGroups: Record<string, Record<string, Flag>>;
  leftOutKinds: Record<LeftOutKind, string>;
  tokens: readonly TokenInfo[];
  regions: readonly { code: string; name: string }[];
  languages: readonly { code: string; name: string }[];
}

/** What a profile comes to. A template that cannot work has a `problem` in place of an example. */
export interface ProfileFacts {
  command: string;
  example?: string;
  problem?: string;
}

export interface FolderListing {
  path: string;
  parent?: string;
  entries: { name: string; path: string; isFolder: boolean }[];
  places: string[];
}

export interface Collection {
  standings: DatCompletion[];
  /** The library folders that are not there, whose games count as missing. */
  unreachable: string[];
}

export interface Job {
  kind:
    | 'preview'
    | 'apply'
    | 'sync-preview'
    | 'sync'
    | 'script'
    | 'undo'
    | 'resume'
    | 'empty'
    | 'collection'
    | 'download'
    | 'inbox'
    | 'addons'
    | 'artwork'
    | 'saves';
  stage?: JobPhase;
  progress?: Progress;
}

/** Everything that the window can ask of the main process. Each method takes at most one argument. */
export interface Api
  extends
    AddonApi,
    BoardApi,
    CardScriptApi,
    DesktopApi,
    InboxApi,
    LabelApi,
    LibraryApi,
    LaunchApi,
    MisterApi,
    PhoneApi,
    PlayerApi,
    ReaderApi,
    SavesApi,
    ScriptApi,
    SyncApi {
  start(): Startup;
  /** Only what differs is saved. */
  saveSettings(change: { before: Settings; after: Settings }): void;
  choosePaths(request: { kind: 'folder' | 'folders' | 'file' | 'files'; title: string }): string[];
  listFolder(folder: string): FolderListing;
  /** The user has pressed a key or a button. Which one is not told. */
  pressed(): void;
  copyText(text: string): void;
  showInFolder(path: string): void;

  describeProfile(profile: Profile): ProfileFacts;
  preview(profile: Profile): Preview;
  /** Applies the last preview, once. With a `command`, it refuses if that is not the preview's. */
  apply(request: { sweepsConfirmed: boolean; command?: string }): SortOutcome;
  cancelJob(): void;
  downloadDats(): DatUpdate;

  runs(): RunSummary[];
  failures(run: number): string[];
  undoOutlook(run: number): UndoOutlook;
  undo(run: number): RunOutcome;
  resume(run: number): RunOutcome;
  dismiss(run: number): void;
  /** Gives the bytes freed. */
  emptyUndo(run: number | undefined): number;

  /** Counts again if a DAT, an option or a file of the library has changed, or if `isForced`. */
  collection(request: { profile: Profile; wantedOnly: boolean; isForced?: boolean }): Collection;
  /** Exports the last collection, asking where unless told. Gives the files written: none if the user backs out. */
  exportCollection(request: { format: 'csv' | 'fixdat'; folder?: string }): string[];
}

export interface Notice {
  text: string;
  isProblem: boolean;
  /** It tells of neither a success nor a problem. */
  isNeutral?: boolean;
  /** What an inbox did, which the notice opens. */
  report?: InboxReport;
}

/** Everything that the main process can tell the window. */
export interface Events
  extends CardScriptEvents, DesktopEvents, InboxEvents, MisterEvents, PhoneEvents, ReaderEvents, ScriptEvents {
  /** The one long job under way, if any. */
  job: Job | undefined;
  /** The game being played, if any. */
  session: PlaySession | undefined;
  /** Asks the built-in player to save and end. */
  stopPlaying: undefined;
  /** They were changed from outside the window. */
  settings: Settings;
  indexing: boolean;
  libraryChanged: undefined;
  historyChanged: undefined;
  notice: Notice;
}

export type Method = keyof Api;
export type Argument<M extends Method> = Parameters<Api[M]>[0];
export type Result<M extends Method> = ReturnType<Api[M]>;

/** Errors cross as data, because Electron would wrap their messages in its own. */
export type Reply<T> = { value: T } | { error: { name: string; message: string } };

/** `window.cartwright`. */
export interface Bridge {
  call<M extends Method>(method: M, argument?: Argument<M>): Promise<Reply<Result<M>>>;
  on<E extends keyof Events>(event: E, listener: (value: Events[E]) => void): void;
  /** The path of a dropped file. */
  pathOf(file: File): string;
}
