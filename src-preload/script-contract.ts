import type { ApiStatus } from '../src-main/server/index.ts';
import type { Answer, Prompt, Showing } from '../src-main/runtime/index.ts';
import type {
  AllMappings,
  CommandInfo,
  FileMapping,
  LoadedPlaylist,
  Mapping,
  MappingDraft,
  Permission,
  PlaylistItem,
  DryRun,
  SavedPlaylist,
  TokenRecord,
} from '../src-main/zapscript/index.ts';

export type {
  AllMappings,
  Answer,
  ApiStatus,
  CommandInfo,
  FileMapping,
  LoadedPlaylist,
  Mapping,
  MappingDraft,
  Permission,
};
export type { PlaylistItem, Prompt, DryRun, SavedPlaylist, Showing, TokenRecord };

export interface ScriptApi {
  /** As a token's text. Resolves when it has ended; a failure has been shown as a notice by then. */
  runScript(script: string): TokenRecord;
  rehearse(script: string): DryRun;
  scriptCommands(): readonly CommandInfo[];
  /** The portable `@System/Title` of a version. */
  scriptForGame(id: number): string;
  /** A command as text, quoted as its arguments need. */
  writeCommand(command: { name: string; args: string[]; advanced?: Record<string, string> }): string;
  /** In bytes of UTF-8. */
  longestScript(): number;
  /** For a page that has missed the event. */
  currentPrompt(): Prompt | undefined;
  answerPrompt(reply: { id: number; answer?: Answer }): void;
  tokenHistory(): TokenRecord[];

  loadedPlaylist(): LoadedPlaylist | undefined;
  savedPlaylists(): SavedPlaylist[];
  /** `was` is the name that it had, unless it is new. */
  savePlaylist(playlist: { name: string; items: PlaylistItem[]; was?: string }): void;
  deletePlaylist(name: string): void;

  mappings(): AllMappings;
  /** A new one has no id. */
  saveMapping(mapping: MappingDraft & { id?: number }): void;
  deleteMapping(id: number): void;
  /** Makes it, if need be. */
  openMappingsFolder(): void;

  permissions(): Permission[];
  allow(permission: Permission): void;
  forbid(permission: Permission): void;
  apiStatus(): ApiStatus;
}

export interface ScriptEvents {
  /** What a script is asking the user, if anything. */
  prompt: Prompt | undefined;
  playlist: LoadedPlaylist | undefined;
  /** A script wants the library to show this. */
  show: Showing;
  tokenRan: TokenRecord;
  apiStatus: ApiStatus;
}
