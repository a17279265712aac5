import path from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';

import { UserError } from '../base/index.ts';
import {
  checkCodes,
  IDS_BY_CLAIM,
  mbcSystem,
  parseSequence,
  playSequence,
  systemOfCore,
  takes,
  type Target,
  zaparooNameOf,
} from '../mister/index.ts';
import { SYSTEMS } from '../systems/index.ts';
import { type TokenRecord, writeCommand } from '../zapscript/index.ts';
import { type AppLink, linkToApp, NotRunning } from './client.ts';

interface Page {
  results: { path: string; system: { id: string } }[];
  pagination?: { nextCursor?: string };
}

/** Keeps a run of calls within the API's limit of 200 a second. */
const MIN_GAP_MS = 6;

const launch = (file: string, advanced?: Record<string, string>): string =>
  writeCommand({ name: 'launch', args: [path.resolve(file)], advanced });
const isCoreFile = (core: string): boolean => /\.rbf$|(^|\/)_\w+\/[^/.]+$/i.test(core);

const paced = async <T>(call: Promise<T>): Promise<T> => (await Promise.all([call, sleep(MIN_GAP_MS)]))[0];

/** Presses or releases a key through the app's API, which has Zaparoo's names for keys. */
async function key(link: AppLink, code: number, isDown: boolean): Promise<void> {
  const keys = `{${isDown ? 'press' : 'release'}:${zaparooNameOf(code)}}`;
  await paced(link.call('input.keyboard', { keys })).catch((thrown: unknown) => {
    // The key may have been the one that ended the game, which then holds nothing.
    if (isDown || link.isLost()) throw thrown;
  });
}

async function listen(link: AppLink, isOnce: boolean, timeoutMs: number, print: (line: string) => void): Promise<void> {
  const wait = async (params: object): Promise<number> =>
    (await paced(link.call<{ count: number }>('input.wait', params))).count;
  const first = await wait({ timeout: 0 });
  let heard = first;
  do {
    const count = await wait({ after: heard, timeout: timeoutMs < 0 ? undefined : timeoutMs });
    if (count === heard) print('timeout');
    while (heard < (isOnce ? Math.min(count, first + 1) : count)) print(`event catched ${++heard - first}`);
  } while (!isOnce);
}

/** Lists the paths of each system's games. */
async function libraryOf(link: AppLink, systems?: string[]): Promise<Map<string, string[]>> {
  const games = new Map<string, string[]>();
  let cursor: string | undefined;
  do {
    const page: Page = await paced(link.call('media.search', { systems, maxResults: 1000, cursor }));
    for (const { path, system } of page.results)
      (games.get(system.id) ?? games.set(system.id, []).get(system.id)!).push(path);
    cursor = page.pagination?.nextCursor;
  } while (cursor);
  return games;
}

export async function appTarget(home: string, signal?: AbortSignal): Promise<Target> {
  const link = await linkToApp(home, signal).catch((thrown: unknown) => {
    if (!(thrown instanceof NotRunning)) throw thrown;
    throw new UserError('Cartwright is not running, or its API is off. Start it, or name a MiSTer with --target.');
  });
  async function launchers(): Promise<{ id: string; systemId?: string }[]> {
    return (await link.call<{ launchers: [] }>('launchers')).launchers;
  }
  async function run(text: string): Promise<void> {
    const { problem } = await link.call<TokenRecord>('run', { type: 'cli', text, wait: true });
    if (problem) throw new UserError(problem);
  }
  return {
    ids: [...new Set([...IDS_BY_CLAIM, ...SYSTEMS.map(({ id }) => id.toUpperCase())])].sort(
      (a, b) => Number(a === 'CUSTOM') - Number(b === 'CUSTOM'),
    ),

    async press(sequence, waits) {
      const steps = parseSequence(sequence);
      checkCodes(steps, 'the app', (code) => !!zaparooNameOf(code));
      let last = '';
      // The gap between two games is no change, as the keys that follow would have nowhere to go.
      async function mounts(): Promise<string> {
        const game = await link.call<{ mediaPath: string; started: string } | null>('media.active', {});
        return (last = game ? `${game.started} ${game.mediaPath}` : last);
      }
      await playSequence(steps, { key: (code, isDown) => key(link, code, isDown), mounts }, waits, signal);
    },

    // A MiSTer's core file tells the system, and leaves the launcher to the settings.
    async loadRom({ system, file, core }) {
      const launcher = core && !isCoreFile(core) ? core : undefined;
      if (launcher && !(await launchers()).some(({ id }) => id === launcher))
        throw new UserError(`The app has no launcher "${launcher}". Take one from list_core.`);
      await run(launch(file, { ...(system?.system && { system: system.system }), ...(launcher && { launcher }) }));
    },

    loadCore: (file) =>
      run(isCoreFile(file) ? `**launch.system:${mbcSystem(systemOfCore(file, ''), {}).system}` : launch(file)),

    isLauncher: (core) => !isCoreFile(core),

    async coresOf(systems) {
      const all = await launchers();
      const { systemDefaults } = await link.call<{ systemDefaults: { system: string; launcher: string }[] }>(
        'settings',
      );
      return systems.map(({ system }) => {
        const chosen = systemDefaults.find((one) => one.system === system)?.launcher;
        const found = system && (chosen ?? all.find(({ systemId }) => systemId === system)?.id);
        return found ? [found] : [];
      });
    },

    async gamesOf(systems) {
      const only = systems.length === 1 && systems[0]!.system;
      const library = await libraryOf(link, only ? [only] : undefined);
      return systems.map((one) => {
        const paths = library.get(one.system ?? '') ?? [];
        return /\.|^CUSTOM$/.test(one.id) ? paths.filter((game) => takes(one, game)) : paths;
      });
    },

    listen: (command, timeoutMs, print) => listen(link, command === 'wait_input', timeoutMs, print),
    isLost: link.isLost,
    close: link.close,
  };
}
