// The parts of playing on a MiSTer that read or change files. In each input, `id` is the MiSTer's id.
import { Cancelled, countOf, FileError, UserError } from '../base/index.ts';
import { DriveLost, type DrivePlan, type RunOutcome } from '../journal/index.ts';
import type { Playable } from '../library/index.ts';
import { type Device, type Favourite, planShortcuts, type ShortcutPlan } from '../mister/index.ts';
import type { Services } from '../services.ts';
import { internalJob, internalQuery } from './define.ts';
import { deviceLabel } from './job-wording.ts';

export interface ShortcutsMade extends Omit<ShortcutPlan, 'plan'> {
  written: number;
  removed: number;
  run?: number;
}

type GameOnDevice = { id: string; game: Playable };

/** Gives the run's id, or throws if the run did not finish. */
function expectDone(
  { title }: DrivePlan,
  { id, state, problems }: RunOutcome,
  signal?: AbortSignal,
): number | undefined {
  if (signal?.aborted) throw new Cancelled();
  if (problems[0]) throw new FileError(problems[0].path, problems[0].reason);
  if (state !== 'done') throw new UserError(`"${title}" did not finish. History can resume or undo it.`);
  return id;
}

async function apply(services: Services, device: Device, plan: DrivePlan): Promise<number | undefined> {
  return expectDone(plan, await services.journal.applyOn(device.drive, plan, services.fileWork({})));
}

export const misterPlayOperations = {
  findOnMister: internalQuery(
    async ({ services }, { id, game }: GameOnDevice) =>
      services.syncWith(await services.misters.open(id)).finder()(game),
    'mister',
  ),

  applyOnMister: internalQuery(async ({ services }, { id, plan }: { id: string; plan: DrivePlan }) => {
    await apply(services, await services.misters.open(id), plan);
  }, 'mister'),

  /** Sends one game, and gives its `path` on the device. */
  sendForPlay: internalJob({
    worker: 'mister',
    changes: ['device'],
    hasOwnNotices: true,
    label: ({ id, game }: GameOnDevice, names) => deviceLabel(`Send ${game.title} to`, id, names),
    async run({ services, ...context }, { id, game }) {
      const sync = services.syncWith(await services.misters.open(id));
      const planned = await sync.plan({ games: [game] }, { signal: context.signal });
      const [leftOut] = planned.leftOut;
      if (leftOut) throw new FileError(leftOut.path, leftOut.reason);
      const run = expectDone(planned.plan, await sync.apply(planned, services.fileWork(context)), context.signal);
      return { path: (await sync.finder()(game)) ?? planned.starts[0]!, run };
    },
    summary: ({ run }) => ({ message: 'Sent.', run }),
  }),

  /** Gives each favourite that is on the device a shortcut in its menu. */
  writeShortcuts: internalJob({
    worker: 'mister',
    changes: ['device'],
    label: ({ id }: { id: string; folder?: string }, names) => deviceLabel('Make shortcuts on', id, names),
    async run({ services }, { id, folder }): Promise<ShortcutsMade> {
      const { library, misters } = services;
      const device = await misters.open(id);
      const find = services.syncWith(device).finder();
      const favourites: Favourite[] = [];
      for (const { id: version, title, system } of library.browsing.tiles({ view: 'favourites' })) {
        // One whose drive is unplugged is skipped like one that was never sent.
        const file = await find(library.refOf(version)).catch((error: unknown) => {
          if (!(error instanceof UserError) || error instanceof DriveLost) throw error;
          return undefined;
        });
        favourites.push({ title, system, file });
      }
      const { plan, ...rest } = await planShortcuts(device, favourites, folder);
      const run = await apply(services, device, plan);
      const written = plan.operations.filter(({ kind }) => kind === 'write').length;
      return { ...rest, written, removed: plan.operations.length - written, run };
    },
    summary: ({ written, removed, run }) => ({
      message: `${countOf(written, 'shortcut')} written, ${removed} removed.`,
      run,
    }),
  }),
};
