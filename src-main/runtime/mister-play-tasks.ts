import { Cancelled, FileError, UserError } from '../base/index.ts';
import type { Progress } from '../files/index.ts';
import { DriveLost, type DrivePlan, type RunOutcome } from '../journal/index.ts';
import type { Playable } from '../library/index.ts';
import { type Device, type Favourite, planShortcuts, type ShortcutPlan } from '../mister/index.ts';
import type { Services } from '../services.ts';

export interface ShortcutsMade extends Omit<ShortcutPlan, 'plan'> {
  written: number;
  removed: number;
}

/** `id` is the device's. */
interface GameRequest {
  id: string;
  game: Playable;
}

function expectDone({ title }: DrivePlan, { state, problems }: RunOutcome, signal?: AbortSignal): void {
  if (signal?.aborted) throw new Cancelled();
  if (problems[0]) throw new FileError(problems[0].path, problems[0].reason);
  if (state !== 'done') throw new UserError(`"${title}" did not finish. History can resume or undo it.`);
}

/** The parts of playing on a MiSTer that read or change files. */
// eslint-disable-next-line @typescript-eslint/explicit-function-return-type -- the type is the table itself
export function misterPlayTasks(services: Services) {
  let sending: AbortController | undefined;

  async function apply(device: Device, plan: DrivePlan): Promise<void> {
    expectDone(plan, await services.journal.applyOn(device.drive, plan, services.tools({})));
  }

  return {
    findOnMister: async ({ id, game }: GameRequest) =>
      services.syncWith(await services.misters.open(id)).finder()(game),
    /** Gives its path on the device. */
    async sendForPlay({ id, game }: GameRequest, report?: (progress: Progress) => void): Promise<string> {
      const { signal } = (sending = new AbortController());
      const sync = services.syncWith(await services.misters.open(id));
      const planned = await sync.plan({ games: [game] }, { signal });
      const [leftOut] = planned.leftOut;
      if (leftOut) throw new FileError(leftOut.path, leftOut.reason);
      const tools = services.tools({ signal, onProgress: (_, progress) => report?.(progress) });
      expectDone(planned.plan, await sync.apply(planned, tools), signal);
      return (await sync.finder()(game)) ?? planned.starts[0]!;
    },
    cancelSendForPlay: (): void => sending?.abort(),
    applyOnMister: async ({ id, plan }: { id: string; plan: DrivePlan }) =>
      apply(await services.misters.open(id), plan),

    async makeShortcuts({ id, folder }: { id: string; folder?: string }): Promise<ShortcutsMade> {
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
      await apply(device, plan);
      const written = plan.operations.filter(({ kind }) => kind === 'write').length;
      return { ...rest, written, removed: plan.operations.length - written };
    },
  };
}
