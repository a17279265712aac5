import path from 'node:path';

import { UserError } from '../base/index.ts';
import { isWithin, statOf } from '../files/index.ts';
import { type Operation, type RunOrigin, type RunSummary, UNFINISHED } from '../journal/index.ts';
import type { Services, JobContext } from '../services.ts';
import { changesSinceAgreed, type Profile } from '../settings/index.ts';
import { destinationOf, previewOf, profileOptions, type SortOptions, type SortPlan } from '../sorter/index.ts';
import { isEmptyFolder, isStillThere, type Sighting, sightingOf } from './destination.ts';
import { filesUsedBy, heldFiles, withoutHeld } from './held.ts';
import { InboxMemory } from './memory.ts';
import type { InboxPreview, InboxResult, InboxWait } from './model.ts';
import { changedFiles, failedFiles, newlySkipped } from './report.ts';

/** The reason to cancel with when the program is ending. The inbox then goes on at the next start. */
export const QUITTING = 'quitting';

const isChange = ({ kind }: Operation): boolean => kind !== 'prune';

/** The part of inboxes that reads and writes files, and so belongs in a worker thread. */
export class InboxSorter {
  readonly #services: Services;
  #previewed?: { profile: Profile; sort: SortPlan; destination?: Sighting };

  constructor(services: Services) {
    this.#services = services;
  }

  /** What the inbox has to wait for, if anything. It is quick enough to ask every few seconds. */
  waitsFor(profile: Profile): InboxWait | undefined {
    const run = this.#interruptedRun();
    if (run) return { kind: 'interrupted-run', run: run.id };
    const options = profileOptions(profile);
    const folder = destinationOf(options);
    if (folder === undefined) return undefined;
    if (!this.#isDestinationThere(options, folder)) return { kind: 'no-destination', folder };
    this.#noteDestination(options);
    return undefined;
  }

  /** Sorts what has come, with nobody there to ask. */
  async sort(profile: Profile, context: JobContext): Promise<InboxResult> {
    const before = this.waitsFor(profile);
    if (before) return before;
    const sort = await this.#services.planSort(profileOptions(profile), { ...context, profile: profile.name });
    // Planning can take minutes.
    const after = this.waitsFor(profile);
    if (after) return after;

    const { stoppedByQuitting } = this.#memory(sort.options).read();
    const held = heldFiles(this.#services.journal, this.#runsInto(sort.root), stoppedByQuitting);
    const { operations, heldCount } = withoutHeld(sort, held);
    const used = new Set(operations.flatMap(filesUsedBy).map((file) => file.path));
    const cleaned = sort.options.cleanDryRun ? [] : sort.cleaning.files.filter((file) => used.has(file.path));
    const sweep = sort.cleaning.sweeps.find(({ folder }) => cleaned.some((file) => isWithin(folder, file.path)));
    if (sweep) return { kind: 'sweep', folder: sweep.folder };
    return this.#apply(profile, { ...sort, plan: { ...sort.plan, operations } }, 'inbox', heldCount, context);
  }

  /** Plans the first run, for the user to agree to. */
  async preview(profile: Profile, context: JobContext): Promise<InboxPreview> {
    this.#previewed = undefined;
    const run = this.#interruptedRun();
    if (run) throw new UserError(`Run ${run.id} was interrupted. Finish it, undo it or leave it in History first.`);
    const sort = await this.#services.planSort(profileOptions(profile), { ...context, profile: profile.name });
    this.#previewed = { profile, sort, destination: sort.root ? sightingOf(sort.root) : undefined };
    return { preview: previewOf(sort), isNewDestination: !!sort.root && !statOf(sort.root) };
  }

  /** Applies the preview that the user has agreed to, as a sort by hand, and takes the destination as it is now. */
  async accept(profile: Profile, context: JobContext): Promise<InboxResult> {
    const previewed = this.#previewed;
    this.#previewed = undefined;
    if (!previewed || changesSinceAgreed(profile, previewed.profile).length > 0)
      throw new UserError('The profile has changed since its preview.');
    const { sort, destination } = previewed;
    this.#memory(sort.options).update({ destination });
    const wait = this.waitsFor(profile);
    if (wait) return wait;
    return this.#apply(profile, sort, 'window', 0, context);
  }

  async #apply(
    profile: Profile,
    sort: SortPlan,
    origin: RunOrigin,
    held: number,
    context: JobContext,
  ): Promise<InboxResult> {
    const services = this.#services;
    const outcome = sort.plan.operations.some(isChange) ? await services.applySort(sort, context, origin) : undefined;
    const run = outcome?.id;
    const steps = run === undefined ? [] : services.journal.steps(run);
    const done = steps.filter(({ state }) => state === 'done').map(({ operation }) => operation);
    const isStopped = outcome?.state === 'stopped';

    const memory = this.#memory(sort.options);
    const remembered = memory.read();
    const { skipped, reported } = newlySkipped(sort, done, remembered.reported);
    memory.update({ reported });
    if (run !== undefined && isStopped && context.signal?.reason === QUITTING)
      memory.update({ stoppedByQuitting: [...remembered.stoppedByQuitting, run] });
    // This notes the destination, which the run may have made.
    this.waitsFor(profile);

    const failed = failedFiles(sort, outcome?.problems ?? []);
    const report = { profile: profile.name, time: Date.now(), run, ...changedFiles(sort, done), skipped, failed };
    const left = isStopped ? steps.filter(({ state }) => state === 'pending').map(({ operation }) => operation) : [];
    const stopped = new Set(left.flatMap(filesUsedBy).map((file) => file.path));
    return { kind: 'sorted', report, held: held + stopped.size, isStopped };
  }

  #isDestinationThere(options: SortOptions, folder: string): boolean {
    const { destination, undoneRuns } = this.#memory(options).read();
    const runs = this.#runsInto(folder);
    if (!destination) return this.#isUnseenDestinationThere(folder, runs);
    if (isStillThere(destination)) return true;
    // Undo removes the folders that its run made, which is not the destination going away.
    return runs.some(({ id, state }) => {
      if ((state !== 'undone' && state !== 'undoing') || undoneRuns.includes(id)) return false;
      const [topmost] = this.#services.journal.newFolders(id).filter((made) => isWithin(made, folder));
      const parent: Sighting = { folder: path.dirname(topmost ?? ''), mountPoint: destination.mountPoint };
      return !!topmost && !statOf(folder) && isStillThere(parent);
    });
  }

  /** For an inbox that was switched on in the settings file, or by the first release, which remembered nothing. */
  #isUnseenDestinationThere(folder: string, runs: readonly RunSummary[]): boolean {
    const isFull = (one: string): boolean => !!statOf(one)?.isDirectory() && !isEmptyFolder(one);
    if (runs.some(({ state, tally }) => state !== 'undone' && tally.written + tally.renamed > 0)) return isFull(folder);
    if (statOf(folder)) return true;
    return isFull(path.dirname(folder)) && !this.#services.library.folders().includes(folder);
  }

  #noteDestination(options: SortOptions): void {
    const folder = destinationOf(options);
    if (folder === undefined) return;
    const runs = this.#runsInto(folder);
    // A run under way may yet take back the folders that it has made.
    if (runs.some(({ state }) => state === 'running' || state === 'undoing')) return;
    const undone = runs.filter(({ state }) => state === 'undone');
    this.#memory(options).update({ destination: sightingOf(folder), undoneRuns: undone.map(({ id }) => id) });
  }

  #interruptedRun(): RunSummary | undefined {
    return this.#services.journal.runs().find(({ state }) => UNFINISHED.includes(state));
  }

  #runsInto(folder: string | undefined): RunSummary[] {
    return this.#services.journal.runs().filter(({ drive, destination }) => !drive && destination === folder);
  }

  #memory(options: SortOptions): InboxMemory {
    return new InboxMemory(this.#services.home, options);
  }
}
