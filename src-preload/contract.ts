// The types that the window may use. `Method`, `Argument` and `Result` are derived from the declared operations.
import type { Events } from '../src-main/app/events.ts';
import type { Argument, Method, Reply, Result } from '../src-main/app/ipc.ts';

export type { Argument, Events, Method, Result };

export type { MenuOrder } from '../src-main/app/desktop/menu-template.ts';
export type { QuitQuestion } from '../src-main/app/desktop/quitting.ts';
export type { PasswordQuestion } from '../src-main/app/events.ts';
export type { FolderListing } from '../src-main/app/list-folder.ts';
export type { Dropped } from '../src-main/app/operations/desktop.ts';
export type { LauncherChoice } from '../src-main/app/operations/playing.ts';
export type { ErrorCode } from '../src-main/base/index.ts';
export type * from '../src-main/launch/board/model.ts';
export type {
  CommandResult,
  Battery,
  Cartridge,
  CoreNotice,
  QueuedCommand,
  PlayerAction,
  PlayerCommand,
  SavedState,
  Slot,
  SlotInfo,
} from '../src-main/launch/builtin/model.ts';
export type { DatUpdate } from '../src-main/dat/index.ts';
export type { Progress } from '../src-main/files/index.ts';
export type { InboxLine, InboxPreview, InboxReport, InboxState } from '../src-main/inbox/index.ts';
export type { RunFile, RunFiles, RunOutcome, RunSummary, UndoOutlook } from '../src-main/journal/index.ts';
export type { PadButton as PhoneButton, PlaySession } from '../src-main/launch/index.ts';
export type {
  GameDetails,
  LibraryFolder,
  LibraryQuery,
  SystemCount,
  SystemCounts,
  Tile,
  Version,
} from '../src-main/library/index.ts';
export type {
  AddonRequest,
  AddonResult,
  AddonStatus,
  DeviceDraft,
  MisterStatus,
  Save,
  SaveVersion,
  SyncPreview,
} from '../src-main/mister/index.ts';
export type { ReadersState, ReaderState, ScreenTag, WriteRequest, Writing } from '../src-main/nfc/model.ts';
export type { TagContents } from '../src-main/nfc/tags/model.ts';
export type {
  CardChoice,
  JobName,
  Notice,
  ProfileFacts,
  ScriptChoice,
  ScriptUpdate,
  ShownScript,
} from '../src-main/operations/index.ts';
export type { TokenInfo } from '../src-main/output-path/index.ts';
export type { Answer, Job, Prompt, Showing } from '../src-main/runtime/index.ts';
export type { Printed, ScriptButton, ScriptOutcome } from '../src-main/scripting/index.ts';
export type {
  ApiStatus,
  Invitation,
  ListedPhone,
  NowPlaying,
  PhoneCalls,
  PhoneGame,
  PhoneNotification,
  PhoneTarget,
  GameFilter,
} from '../src-main/server/index.ts';
export type { JobPhase, SortOutcome } from '../src-main/services.ts';
export type { ListedAddon, MisterDevice, Profile, Settings } from '../src-main/settings/index.ts';
export type { DatCompletion, Flag, LeftOutKind, ListedGame, Preview, Verb } from '../src-main/sorter/index.ts';
export type {
  AllMappings,
  CommandInfo,
  DryRun,
  FileMapping,
  LoadedPlaylist,
  Mapping,
  MappingDraft,
  Permission,
  PlaylistItem,
  SavedPlaylist,
  TokenRecord,
} from '../src-main/zapscript/index.ts';
export type * from './labels.ts';
export type { Licence } from './licence.ts';

export type Startup = Result<'start'>;
export type Collection = Result<'collection'>;
export type SyncRequest = Argument<'previewSync'>;

/** `window.cartwright`. */
export interface Bridge {
  call<M extends Method>(method: M, argument?: Argument<M>): Promise<Reply<Result<M>>>;
  on<E extends keyof Events>(event: E, listener: (value: Events[E]) => void): void;
  /** Gives the path of a dropped file. */
  pathOf(file: File): string;
}
