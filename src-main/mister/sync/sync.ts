import path from 'node:path/posix';

import { refuseOver, UserError } from '../../base/index.ts';
import type { Source } from '../../files/index.ts';
import {
  type DrivePreview,
  type Journal,
  previewOf,
  type RunOutcome,
  type FileWorkContext,
} from '../../journal/index.ts';
import type { DiscSet, Library, GameRef, SystemCount } from '../../library/index.ts';
import type { Database } from '../../store/index.ts';
import { systemById } from '../../systems/index.ts';
import type { Device } from '../device.ts';
import { GamesFolders } from './folders.ts';
import { findGame } from './placement.ts';
import { type SyncOptions, type SyncPlan, SyncPlanner } from './plan.ts';
import { VerifiedCopies } from './verified-copies.ts';

export interface Selection extends Pick<SyncOptions, 'quick' | 'replaceDisks'> {
  games?: GameRef[];
  systems?: string[];
  favourites?: boolean;
  /** Of systems and favourites. Default: the preferred one of each title. */
  allVersions?: boolean;
}

export type SyncPreview = Omit<SyncPlan, 'plan' | 'starts'> & DrivePreview & { games: number };

export interface PlannedSync extends SyncPlan {
  preview: SyncPreview;
}

export const syncableSystems = (library: Library): SystemCount[] =>
  library.browsing.systemCounts().systems.filter(({ system }) => systemById(system)?.folders.mister);

/** Writes the command line that History shows for a selection. */
function commandFor({ games = [], systems = [], favourites, allVersions }: Selection, { name }: Device): string {
  const words = [
    ...games.map((game) => JSON.stringify(game.path)),
    systems.length > 0 && `--system ${systems.join(',')}`,
    favourites && '--favourites',
    allVersions && '--all-versions',
  ];
  return `cartwright mister sync ${words.filter(Boolean).join(' ')} --device ${JSON.stringify(name)}`;
}

/** Sends the library's games to one MiSTer. */
export class Sync {
  readonly #device: Device;
  readonly #library: Library;
  readonly #journal: Journal;
  readonly #verifiedCopies: VerifiedCopies;

  constructor(device: Device, services: { library: Library; journal: Journal; cache: Database }) {
    this.#device = device;
    this.#library = services.library;
    this.#journal = services.journal;
    this.#verifiedCopies = new VerifiedCopies(services.cache, device);
  }

  async plan(selection: Selection, options: Pick<FileWorkContext, 'signal' | 'onProgress'> = {}): Promise<PlannedSync> {
    const planner = new SyncPlanner(this.#device, this.#verifiedCopies, {
      ...selection,
      signal: options.signal,
      onProgress: (progress) => options.onProgress?.('checking', progress),
    });
    const sync = await planner.plan(this.#wanted(selection), commandFor(selection, this.#device));
    const { files, leftOut, notices, starts } = sync;
    const room = await previewOf(this.#device.drive, sync.plan);
    return { ...sync, preview: { files, leftOut, notices, games: starts.length, ...room } };
  }

  async apply({ plan, preview }: PlannedSync, context: FileWorkContext): Promise<RunOutcome> {
    refuseOver(preview.obstacles);
    const outcome = await this.#journal.applyOn(this.#device.drive, plan, context);
    // If this fails, the next sync only takes longer.
    if (outcome.state === 'done') await this.#remember(plan).catch(() => {});
    return outcome;
  }

  /** Makes a function that finds the path to load for a game, if the MiSTer has it. */
  finder(): (game: GameRef) => Promise<string | undefined> {
    const folders = new GamesFolders(this.#device);
    return (game) => findGame(this.#device, folders, game);
  }

  #wanted({ games = [], systems = [], favourites, allVersions }: Selection): DiscSet[] {
    const known = (given: string): string => {
      const system = systemById(given);
      if (!system) throw new UserError(`"${given}" is no system's ID. Those are names such as SNES, Genesis and PSX.`);
      if (!system.folders.mister) throw new UserError(`A MiSTer has no core for ${system.name} games.`);
      return system.id;
    };
    const queries = [
      ...systems.map((system) => ({ system: known(system) })),
      ...(favourites ? [{ view: 'favourites' as const }] : []),
    ];
    const all = [
      ...games.map((game) => this.#library.discSetAround(game)),
      ...queries.flatMap((query) => this.#library.browsing.discSets(query, allVersions)),
    ];
    return [...new Map(all.map((one) => [`${one.discs[0]!.path}\0${one.discs[0]!.entry}`, one])).values()];
  }

  /** Notes the files just sent as verified. They were read back, and so need no comparing next time. */
  async #remember({ operations }: SyncPlan['plan']): Promise<void> {
    const sent = new Map<string, Source>();
    for (const step of operations)
      if (step.kind === 'write' && 'source' in step.content) sent.set(step.path, step.content.source);
    for (const folder of new Set([...sent.keys()].map((file) => path.dirname(file)))) {
      const entries = await this.#device.drive.list(folder);
      const files = entries.map((entry) => ({ ...entry, path: path.join(folder, entry.name) }));
      const written = files.filter((file) => sent.has(file.path));
      this.#verifiedCopies.keep(written.map((file) => [file, sent.get(file.path)!]));
    }
  }
}
