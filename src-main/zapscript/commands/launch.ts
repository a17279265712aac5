import { UserError } from '../../base/index.ts';
import type { StartOptions } from '../../launch/index.ts';
import { nearest } from '../../output-path/index.ts';
import { systemById, SYSTEMS } from '../../systems/index.ts';
import type { Target } from '../finding/index.ts';
import { type Call, choice, type Commands, queryOf, refuseBackground, required, wholeNumber } from './command.ts';

const COMMON_ARGUMENTS = ['launcher', 'action', 'set_name', 'set_name_same_dir'];
const LAUNCH_ARGUMENTS = [...COMMON_ARGUMENTS, 'system', 'name', 'pre_notice', 'tags', 'slot'];

function systemNamed(name: string): string {
  const system = systemById(name);
  if (system) return system.id;
  const ids = SYSTEMS.map(({ id }) => id);
  throw new UserError(`There is no system "${name}". Did you mean ${nearest(name, ids)}?`);
}

function optionsOf(call: Call): StartOptions {
  const setname = call.advanced.get('set_name') || undefined;
  const sameDir = /^(1|yes|true)$/i.test(call.advanced.get('set_name_same_dir') ?? '');
  return setname ? { setname, sameDir } : {};
}

const launcherOf = ({ advanced, memory }: Call): string | undefined => advanced.get('launcher') || memory.nextLauncher;
const wantsMister = (call: Call): boolean => launcherOf(call)?.toLowerCase() === 'mister';

/** Cores and arcade files, which nothing but a MiSTer runs. */
const ONLY_FOR_MISTER = /\.(rbf|mra)$|^(\/media\/fat\/)?_(console|computer|other|utility|llapi|unstable)\/[^.]+$/i;

/** Finds a path on this machine, or else starts it on the MiSTer and gives undefined. */
async function hereOrOnMister(call: Call, path: string, system?: string): Promise<Target | undefined> {
  const { host, advanced, signal } = call;
  const here = (): Promise<Target> => host.find({ command: 'launch', path, system, tags: advanced.get('tags') });
  const isPath = path.includes('/') && !/^@|:\/\//.test(path);
  if (!isPath || advanced.get('action')?.toLowerCase() === 'details' || !host.hasMister()) return here();
  const isSure = /^(_|\/media\/(fat|usb\d|network)\/)/.test(path);
  let misterError: UserError | undefined;
  const there = (): Promise<boolean> =>
    host.mister({ kind: 'path', path, system, options: optionsOf(call), isSure }, signal).catch((error: unknown) => {
      if (!(error instanceof UserError)) throw error;
      misterError = error;
      return false;
    });
  const isFirst = ONLY_FOR_MISTER.test(path);
  if (isFirst && (await there())) return undefined;
  if (misterError) throw misterError;
  try {
    return await here();
  } catch (error) {
    if (!isFirst && (await there())) return undefined;
    throw misterError
      ? new UserError(`${(error as Error).message} On the MiSTer: ${(misterError as UserError).message}`)
      : error;
  }
}

async function start(call: Call, find: () => Promise<Target | undefined>): Promise<void> {
  const { name: command, advanced, host, memory, signal } = call;
  const details = choice(call, 'action', ['run', 'details']) === 'details';
  refuseBackground(call);
  if (advanced.get('pre_notice')) host.notice(advanced.get('pre_notice')!);
  const target = await find();
  signal.throwIfAborted();
  const launcher = launcherOf(call);
  const isCore = target?.kind === 'system' && !details && wantsMister(call) && host.hasMister();
  if (!details) {
    memory.nextLauncher = undefined;
    call.takeOver();
  }
  if (isCore) await host.mister({ kind: 'system', system: target.system, options: optionsOf(call) }, signal);
  else if (target) await host.launch(target, { command, launcher, details, ...optionsOf(call) });
}

async function launch(call: Call): Promise<void> {
  const { advanced, host, signal } = call;
  if (call.whole === '' && advanced.get('launcher')) {
    call.memory.nextLauncher = advanced.get('launcher');
    return host.notice(`The next game will start with ${call.memory.nextLauncher}.`);
  }
  const path = required(call, 'a path or a title');
  const system = advanced.get('system') ? systemNamed(advanced.get('system')!) : undefined;
  if (!/^(https?|smb):\/\//i.test(path)) return start(call, () => hereOrOnMister(call, path, system));
  const url = path + queryOf(call, LAUNCH_ARGUMENTS);
  if (system) return start(call, () => host.install({ url, system, name: advanced.get('name') }, signal));
  if (/^smb/i.test(url)) throw new UserError(`${url} needs its console, as in ?system=Genesis.`);
  await call.run(await host.follow(url, signal), true);
}

function byQuery(command: 'launch.title' | 'launch.search', what: string): (call: Call) => Promise<void> {
  return (call) =>
    start(call, () => call.host.find({ command, query: required(call, what), tags: call.advanced.get('tags') }));
}

export async function stop(call: Call): Promise<void> {
  call.takeOver();
  await call.host.stop();
}

export const LAUNCH_COMMANDS: Commands = {
  launch: {
    summary: 'Start a game by its path, title or address',
    example: 'Genesis/Some Game (USA).md',
    advanced: LAUNCH_ARGUMENTS,
    run: launch,
  },
  'launch.title': {
    summary: 'Start a game by its title, on any device',
    example: '@SNES/Some Game (region:us)',
    advanced: [...COMMON_ARGUMENTS, 'tags'],
    run: byQuery('launch.title', 'System/Title'),
  },
  'launch.search': {
    summary: 'Start the first game whose name fits a pattern',
    example: '**launch.search:SNES/*dragon*',
    advanced: [...COMMON_ARGUMENTS, 'tags'],
    run: byQuery('launch.search', 'a pattern'),
  },
  'launch.random': {
    summary: 'Start any game of some systems, a folder or a pattern',
    example: '**launch.random:all',
    advanced: [...COMMON_ARGUMENTS, 'tags'],
    aliases: ['random'],
    run(call) {
      const query = required(call, 'a system, a folder or "all"');
      // In a path or a pattern a comma is only a comma.
      const queries = /[\\/]/.test(query) ? [query] : call.args;
      return start(call, () => call.host.find({ command: 'launch.random', queries, tags: call.advanced.get('tags') }));
    },
  },
  'launch.last': {
    summary: 'Start the game played last, or one before it',
    example: '**launch.last',
    advanced: COMMON_ARGUMENTS,
    run: (call) => start(call, () => call.host.find({ command: 'launch.last', offset: wholeNumber(call, 1, 1000, 1) })),
  },
  'launch.system': {
    summary: "Go to a console's games, or with “menu” leave the game",
    example: '**launch.system:SNES',
    advanced: ['launcher', 'set_name', 'set_name_same_dir'],
    aliases: ['system'],
    run(call) {
      const name = required(call, 'a system');
      if (name.toLowerCase() === 'menu') return stop(call);
      return start(call, async () => ({ kind: 'system', system: systemNamed(name) }));
    },
  },
};
