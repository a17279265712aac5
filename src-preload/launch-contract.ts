import type { ShortcutsMade } from '../src-main/runtime/index.ts';

export interface LauncherChoice {
  id: string;
  name: string;
}

export interface LaunchApi {
  /** Resolves once the version with this id has started. */
  launch(request: { id: number; launcher?: string }): void;
  stopGame(): void;
  /** For the favourites, on the MiSTer with this id. */
  makeShortcuts(request: { id: string; folder: string }): ShortcutsMade;
  /** `key` is what a choice for this game is stored under; `usual` is what plays it when there is none. */
  launchersForGame(id: number): { key: string; launchers: LauncherChoice[]; usual?: string };
  launchersForSystem(system: string): LauncherChoice[];
  retroArch(): { program: string; cores: string[] } | undefined;
}
