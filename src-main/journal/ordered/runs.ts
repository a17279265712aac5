import { Cancelled, problemAt, UserError } from '../../base/index.ts';
import { type Drive, type DriveAddress, DriveLost, type DriveOperation, type DrivePlan } from '../drive.ts';
import { type Change, emptyTally, type Records, type RunState, type Tally } from '../records.ts';
import type { RunOutcome, FileWorkContext } from '../session.ts';
import { goBack } from './back.ts';
import { doSteps, goForth } from './forth.ts';
import { type DriveRun, type DriveStep, DriveRunContext } from './site.ts';
import { settle } from './steps.ts';

export type OpenDrive = (address: DriveAddress) => Promise<Drive>;

export interface OpenRun {
  /** A failure throws, and the run can go on. */
  do(operation: DriveOperation): Promise<void>;
}

const isIn =
  (state: DriveStep['state']) =>
  (step: DriveStep): boolean =>
    step.state === state;
const hasChanged = ({ state, operation, result }: DriveStep): boolean =>
  state === 'ready' || (state === 'done' && (operation.kind !== 'folder' || !!result.made?.length));

/** From the records alone, so that History needs no drive. */
export function tallyOnDrive({ steps }: DriveRun): Tally {
  const tally = emptyTally(0);
  for (const { operation, state, result } of steps) {
    if (operation.kind === 'folder') continue;
    tally.planned++;
    if (state === 'failed') tally.failed++;
    if (state !== 'done' && state !== 'undone') continue;
    tally[({ write: 'written', link: 'written', rename: 'renamed', remove: 'removed' } as const)[operation.kind]]++;
    tally.writtenBytes += result.size ?? 0;
    if (state !== 'done' || !result.kept || result.isEmptied) continue;
    const seen = 'seen' in operation ? operation.seen : operation.replaces;
    tally.keptFiles++;
    if (seen?.kind === 'file') tally.keptBytes += seen.size;
  }
  return tally;
}

/** The runs whose steps go in order, on a drive that may be far away. The caller holds the journal's lock. */
export class OrderedRuns {
  readonly #home: string;
  readonly #records: Records;
  readonly #open: OpenDrive;

  constructor(home: string, records: Records, open: OpenDrive) {
    this.#home = home;
    this.#records = records;
    this.#open = open;
  }

  async apply(drive: Drive, plan: DrivePlan, tools: FileWorkContext): Promise<RunOutcome> {
    if (plan.operations.length === 0) return { state: 'done', tally: emptyTally(0), problems: [] };
    return this.#forth(await this.#begin(drive, plan, { isAllOrNothing: plan.isAllOrNothing }, tools));
  }

  async open(
    drive: Drive,
    heading: Pick<DrivePlan, 'title' | 'command' | 'roots'>,
    tools: FileWorkContext,
    work: (run: OpenRun) => Promise<void>,
  ): Promise<RunOutcome> {
    const site = await this.#begin(drive, { ...heading, operations: [] }, { isOpen: true }, tools);
    const { run } = site.session;
    let isLost = false;
    try {
      await work({
        do: async (operation) => {
          if (tools.signal?.aborted) throw new Cancelled();
          if (isLost) throw new DriveLost('The drive has been lost.');
          const step = this.#records.append(run, operation);
          await doSteps(site, [step], () => {}).catch((error: unknown) => {
            isLost = error instanceof DriveLost || step.state === 'ready';
            throw error;
          });
        },
      });
    } catch (error) {
      this.#end(site, 'stopped', isLost);
      throw error;
    }
    // Its caller has dealt with the steps that failed.
    return this.#end(site, isLost || tools.signal?.aborted ? 'stopped' : 'done', isLost);
  }

  async resume(run: DriveRun, tools: FileWorkContext): Promise<RunOutcome> {
    if (run.setup.isOpen)
      throw new UserError(`Run ${run.id} is a script's, which cannot go on. Undo it, or run it again.`);
    const site = await this.#reach(run, tools);
    this.#records.setState(run.id, 'running');
    this.#records.mark(
      run,
      run.steps.filter(isIn('failed')).map((step): Change<DriveOperation> => [step, 'pending', {}]),
    );
    return this.#forth(site);
  }

  async undo(run: DriveRun, tools: FileWorkContext): Promise<RunOutcome> {
    const site = await this.#reach(run, tools);
    this.#records.setState(run.id, 'undoing');
    const isLost = await this.#losing(site, () => goBack(site, tools.signal));
    const isLeft = run.steps.some(hasChanged);
    const state =
      isLost || (isLeft && tools.signal?.aborted) ? 'undo-interrupted' : isLeft ? 'partly-undone' : 'undone';
    const tally = tallyOnDrive(run);
    this.#records.setState(run.id, state, tally);
    return { id: run.id, state, tally, problems: site.session.problems, isLost };
  }

  /** Deletes what undo keeps, and gives the bytes freed. */
  async empty(run: DriveRun, state: RunState, tools: FileWorkContext): Promise<number> {
    const site = await this.#reach(run, tools);
    let freed = 0;
    for (const step of run.steps.filter(isIn('done'))) {
      const { kept } = step.result;
      if (!kept) continue;
      freed += await site.erase(kept);
      await site.tidy(kept);
      site.mark(step, 'done', { ...step.result, isEmptied: true, isGoingBack: undefined });
      this.#records.setState(run.id, state, tallyOnDrive(run));
    }
    return freed;
  }

  /** A new run could take away the evidence of how an earlier one on its drive ended, so that is settled first. */
  async #begin(
    drive: Drive,
    plan: DrivePlan,
    extra: Partial<DriveRun['setup']>,
    tools: FileWorkContext,
  ): Promise<DriveRunContext> {
    for (const { id, state } of this.#records.list()) {
      const earlier = state === 'stopped' || state === 'interrupted' ? this.#records.loadOrdered(id) : undefined;
      if (!earlier || JSON.stringify(earlier.setup.drive) !== JSON.stringify(drive.address)) continue;
      const site = this.#site(drive, earlier, tools);
      for (const step of earlier.steps) await settle(site, step);
      this.#records.setState(id, 'stopped', tallyOnDrive(earlier));
    }
    return this.#site(drive, this.#records.create(plan, [], { ...extra, drive: drive.address }), tools);
  }

  async #forth(site: DriveRunContext): Promise<RunOutcome> {
    const { run } = site.session;
    const isWhole = (): boolean => run.steps.every(isIn('done'));
    let state: RunState = 'done';
    const isLost = await this.#losing(site, async () => {
      await goForth(site, () => this.#open(run.setup.drive!));
      const hasFailed = run.steps.some(isIn('failed'));
      if (!isWhole()) state = hasFailed && !site.session.signal?.aborted ? 'failed' : 'stopped';
      if (!isWhole() && run.setup.isAllOrNothing) await goBack(site);
    });
    if (!isLost) return this.#end(site, state);
    const wasGoingBack = run.setup.isAllOrNothing && state !== 'done';
    return this.#end(site, wasGoingBack ? 'undo-interrupted' : 'stopped', true);
  }

  /** A run that has lost its drive is kept even with nothing done, for what has been sent of its first file. */
  #end({ session: { run, problems } }: DriveRunContext, state: RunState, isLost = false): RunOutcome {
    const tally = tallyOnDrive(run);
    if (isLost || run.steps.some(hasChanged)) {
      this.#records.setState(run.id, state, tally);
      return { id: run.id, state, tally, problems, isLost };
    }
    this.#records.delete(run.id);
    return { state, tally: { ...emptyTally(tally.planned), failed: tally.failed }, problems };
  }

  /** Whether the drive was lost meanwhile, which is then among the problems. */
  async #losing({ session }: DriveRunContext, work: () => Promise<void>): Promise<boolean> {
    try {
      await work();
      return false;
    } catch (error) {
      if (!(error instanceof DriveLost)) throw error;
      session.problems.push(problemAt(session.run.setup.roots[0] ?? '', error));
      return true;
    }
  }

  async #reach(run: DriveRun, tools: FileWorkContext): Promise<DriveRunContext> {
    return this.#site(await this.#open(run.setup.drive!), run, tools);
  }

  #site(drive: Drive, run: DriveRun, tools: FileWorkContext): DriveRunContext {
    return new DriveRunContext(drive, { ...tools, home: this.#home, records: this.#records, run, problems: [] });
  }
}
