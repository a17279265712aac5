// Plans what follows games to their new places: the user's playlists, companions and links.

import path from 'node:path';

import type { Problem } from '../base/index.ts';
import { canonical, folded, folderOf, isWithin, scanFiles } from '../files/index.ts';
import { kindOf } from '../games/index.ts';
import type { Operation } from '../journal/index.ts';
import type { Choice } from './choice.ts';
import { companionOutputs, companionsOf } from './companions.ts';
import type { SortOptions } from './flags.ts';
import { repointed } from './links.ts';
import type { Fate, InputFile, PlacedOutput } from './model.ts';
import { foundBelow } from './neighbours.ts';
import { StepPlanner } from './operations.ts';
import { playlistOutput, playlistRepair, type PlaylistState } from './own-playlists.ts';
import { scanContext } from './read-inputs.ts';
import type { SortSetup } from './setup.ts';
import type { Writes } from './writes.ts';

export interface Followers {
  operations: Operation[];
  fates: Map<PlacedOutput, Fate>;
  cleared: Set<InputFile>;
  warnings: Problem[];
}

export class FollowerPlanner {
  readonly #setup: SortSetup;
  readonly #writes: Writes;
  readonly #skipReasons: Choice['skipReasons'];
  readonly #result: Followers = { operations: [], fates: new Map(), cleared: new Set(), warnings: [] };
  /** The inputs and, where they were looked at, the files in the output folders. */
  readonly #known: Map<string, InputFile>;
  /** The files that the run moves or cleans away. */
  readonly #leaving: Map<string, InputFile>;
  #taken?: Set<string>;

  constructor(setup: SortSetup, choice: Choice, writes: Writes, cleaned: readonly InputFile[]) {
    this.#setup = setup;
    this.#writes = writes;
    this.#skipReasons = choice.skipReasons;
    const byPath = (files: InputFile[]): Map<string, InputFile> => new Map(files.map((file) => [file.path, file]));
    this.#known = byPath(choice.outputFiles.concat(setup.inputs));
    this.#leaving = byPath([...writes.cleared, ...cleaned]);
  }

  async plan(): Promise<Followers> {
    if (this.#writes.destinations.size === 0) return this.#result;
    // Playlists come first, because saves can be named after them.
    await this.#planPlaylists();
    if (!this.#setup.options.leaveCompanions) await this.#planCompanions();
    this.#planLinks();
    return this.#result;
  }

  #isLeaving = (file: string): boolean => this.#leaving.has(file);

  /** Recognises a file that a DAT lists, or a game's track. Those are sorted, and follow nothing. */
  #isGameFile = (file: string): boolean => this.#writes.destinations.has(file) || this.#isLeaving(file);

  /** The paths that the plan writes to, folded. */
  get #takenPaths(): Set<string> {
    return (this.#taken ??= new Set(this.#writes.outputs.map((output) => folded(output.path))));
  }

  async #planPlaylists(): Promise<void> {
    const { packing, rules, files } = this.#setup;
    const { existing, destinations } = this.#writes;
    const { isMoving } = packing;
    const state: PlaylistState = { destinations, isLeaving: this.#isLeaving, isMoving, hasDats: rules.hasDats };
    const playlists = (await this.#scan(this.#playlistsAround())).flatMap((input) => {
      const sheet = files.finder.sheet(input.path);
      return sheet && !input.link ? { input, sheet, output: playlistOutput(input, sheet, state) } : [];
    });
    await existing.look(playlists.flatMap(({ output }) => output ?? []));

    const travelling = new Map<InputFile, PlacedOutput>();
    for (const { input, sheet, output } of playlists) {
      const isFree = (one: PlacedOutput): boolean =>
        !this.#takenPaths.has(folded(one.path)) &&
        (!existing.at(one.path) ||
          existing.holds(one) ||
          this.#setup.options.overwrite ||
          (isMoving && one.path === input.path));
      if (output && isFree(output)) {
        travelling.set(input, output);
        this.#takenPaths.add(folded(output.path));
        continue;
      }
      const repair = playlistRepair(input, sheet, state);
      if (!repair) continue;
      this.#result.operations.push(repair);
      this.#skipReasons.useFiles([input]);
      if (!output) continue;
      const reason = `it stays here, as a different playlist is at ${output.path}`;
      this.#result.warnings.push({ path: input.path, reason });
    }
    this.#carry([...travelling.values()], isMoving ? [...travelling.keys()] : []);
    for (const [input, output] of travelling) {
      destinations.set(input.path, output);
      if (this.#result.cleared.has(input)) this.#leaving.set(input.path, input);
    }
  }

  /** Gives the known playlists, and those in or just above the folders that games leave, each with its root. */
  #playlistsAround(): Map<string, string> {
    const playlists = new Map<string, string>();
    for (const { path: file, root } of this.#known.values()) if (kindOf(file) === 'playlist') playlists.set(file, root);
    const { listings } = this.#setup.files.finder;
    const folders = new Map(Array.from(this.#leaving.values(), (file) => [folderOf(file.path), file.root]));
    for (const [folder, root] of folders) {
      for (const at of [folder, path.dirname(folder)].filter((one) => isWithin(root, one)))
        for (const name of listings.of(at).files)
          if (kindOf(name) === 'playlist') playlists.set(path.join(at, name), root);
    }
    return new Map([...playlists].filter(([file]) => !this.#isGameFile(file)));
  }

  async #planCompanions(): Promise<void> {
    const { packing, rules, references, options } = this.#setup;
    const { existing, destinations } = this.#writes;
    // With no DAT to tell games by, a copy takes every file, unless it is for a device.
    const ofAll = !rules.hasDats && !packing.isMoving && !packing.isForDevice;
    if (!ofAll && this.#leaving.size === 0) return;
    const wanted = companionsOf(destinations, this.#setup.files.finder, {
      isLeaving: this.#isLeaving,
      ofAll,
    }).filter(({ file }) => !this.#isGameFile(file) && !references.has(file));
    const rootOf = (game: string): string => this.#known.get(game)?.root ?? folderOf(game);
    const files = await this.#scan(new Map(wanted.map(({ file, game }) => [file, rootOf(game)])));
    const inputAt = new Map(files.map((file) => [file.path, file]));
    const companions = wanted.flatMap((one) =>
      inputAt.has(one.file) ? { ...one, input: inputAt.get(one.file)! } : [],
    );
    if (companions.length === 0) return;
    const state = { existing, packing, taken: this.#takenPaths, mayReplace: options.overwrite };
    const leaving = companions.filter(({ isLeaving }) => isLeaving).map(({ input }) => input);
    this.#carry(await companionOutputs(companions, state), leaving);
  }

  #planLinks(): void {
    for (const link of this.#known.values()) {
      if (!link.link || this.#isLeaving(link.path) || this.#result.cleared.has(link)) continue;
      const target = canonical(link.path);
      const output = this.#isLeaving(target) ? this.#writes.destinations.get(target) : undefined;
      if (!output || output.path === target || this.#takenPaths.has(folded(link.path))) continue;
      this.#result.operations.push(...repointed(link, output));
      this.#skipReasons.useFiles([link]);
    }
  }

  /** Plans the outputs, and takes away those of their sources that are `leaving`. */
  #carry(outputs: PlacedOutput[], leaving: InputFile[]): void {
    const { existing, volumes } = this.#writes;
    const skipReasons = this.#skipReasons;
    const options: SortOptions = { ...this.#setup.options, verbs: ['move'], removeHeaders: [], trimAddPadding: false };
    const steps = new StepPlanner({ outputs, inputs: leaving, existing, volumes }, options, skipReasons.decline).plan();
    this.#result.operations = this.#result.operations.concat(steps.operations);
    for (const file of steps.cleared) this.#result.cleared.add(file);
    skipReasons.useFiles(steps.cleared);
    for (const [output, fate] of steps.fates) {
      this.#result.fates.set(output, fate);
      if (fate !== 'declined') skipReasons.use(output.pieces);
    }
  }

  /** Gives these files with their checksums, apart from those that are excluded or cannot be read. */
  async #scan(roots: ReadonlyMap<string, string>): Promise<InputFile[]> {
    const { isExcluded, depth, context } = this.#setup;
    const files = [...roots]
      .filter(([file]) => !isExcluded(file))
      .flatMap(([file, root]) => this.#known.get(file) ?? foundBelow(root, file) ?? []) as InputFile[];
    const unread = files.filter(({ facts }) => !facts?.whole);
    if (unread.length > 0) await scanFiles(unread, { ...depth, wholeArchives: true }, scanContext(context, 'scanning'));
    return files.filter(({ facts }) => facts?.whole);
  }
}
