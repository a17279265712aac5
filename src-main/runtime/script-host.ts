import os from 'node:os';
import path from 'node:path';
import { setTimeout as pause } from 'node:timers/promises';

import manifest from '../../package.json' with { type: 'json' };
import { UserError } from '../base/index.ts';
import { type PlaySession, steamGame } from '../launch/index.ts';
import { systemById } from '../systems/index.ts';
import {
  type Ask,
  type Environment,
  execute,
  install,
  installedPath,
  type LaunchOptions,
  programPath,
  type ScriptHost,
  type ReadOnlyScriptHost,
  type Target,
  type TokenRecord,
  Web,
} from '../zapscript/index.ts';
import { runMisterCommand } from './mister-commands.ts';
import type { Runtime } from './runtime.ts';
import { writeUnattended } from './tag-writing.ts';

const MAX_LOG_LINES = 50;

/** Go's names, which tokens test for. */
const OS_NAMES: Record<string, string> = { win32: 'windows' };
const ARCH_NAMES: Record<string, string> = { x64: 'amd64', ia32: '386' };
const SYSTEM = OS_NAMES[process.platform] ?? process.platform;
export const PLATFORM = SYSTEM === 'darwin' ? 'mac' : SYSTEM;

function environmentOf({ launches: { session }, tokens: { last: lastToken }, settings }: Runtime): Environment {
  return {
    platform: PLATFORM,
    version: manifest.version,
    // Reading the settings would take longer than most commands do.
    get scan_mode() {
      return settings.load().settings.readers.mode;
    },
    device: { hostname: os.hostname(), os: SYSTEM, arch: ARCH_NAMES[process.arch] ?? process.arch },
    last_scanned: { id: lastToken?.uid ?? '', value: lastToken?.text ?? '', data: lastToken?.data ?? '' },
    media_playing: !!session,
    media_ready: !!session,
    active_media: {
      launcher_id: session?.launcherId ?? '',
      system_id: session?.system ?? '',
      system_name: session ? (systemById(session.system)?.name ?? session.system) : '',
      path: session?.path ?? '',
      name: session?.title ?? '',
    },
  };
}

/** Gives a script the means to look things up, which is all that a dry run needs. */
export function readOnlyScriptHost(runtime: Runtime): ReadOnlyScriptHost {
  const { call, home } = runtime;
  return {
    environment: () => environmentOf(runtime),
    hasMister: () => runtime.onMister.isSetUp(),
    find: (request) => call('find', request),
    readPlaylist: (source) => call('readPlaylist', source),
    installedPath: (url, system) => installedPath(home, url, system),
  };
}

function askerFor({ call, prompts, ui }: Runtime): Ask {
  return async (permission, detail, signal) => {
    if (await call('isAllowed', permission)) return;
    const answer = ui.hasWindow ? await prompts.ask({ kind: 'permission', permission, detail }, signal) : undefined;
    if (answer === 'always') await call('allow', permission);
    if (answer) return;
    const { kind, name } = permission;
    const remedy = ui.hasWindow ? '' : ` To allow it: cartwright zap allow ${kind} ${name}`;
    throw new UserError(`Scripts are not allowed to ${kind === 'host' ? 'contact' : 'run'} ${name}.${remedy}`);
  };
}

/** Starts or shows a script's target. Gives the title of what it started. */
async function launch(
  runtime: Runtime,
  target: Target,
  { launcher, details, setname, sameDir }: LaunchOptions,
): Promise<string | undefined> {
  const { call, launches, ui } = runtime;
  if (target.kind === 'uri') {
    const { game, detailsUrl } = steamGame(target.uri);
    await (details ? ui.openUrl(detailsUrl) : launches.launch(game, 'steam'));
    return details ? undefined : game.title;
  }
  if (target.kind === 'game' && !details) {
    await launches.launch(await call('playableOf', target.game), launcher, { setname, sameDir });
    return target.game.title;
  }
  if (!ui.hasWindow) throw new UserError('This shows something in the window, and "cartwright serve" has none.');
  if (target.kind === 'game' && target.game.id === undefined)
    throw new UserError(`${target.game.path} is not in the library, so it has no details to show.`);
  if (target.kind === 'system') await launches.stop();
  ui.show(target.kind === 'system' ? { system: target.system } : { game: target.game.id! });
  return undefined;
}

/** Gives one token's script the means to act. What happens is noted in its `record`. */
export function scriptHost(
  runtime: Runtime,
  record: TokenRecord,
  onLaunch?: (session: PlaySession) => void,
): ScriptHost {
  const { home, launches, prompts, ui, indexer } = runtime;
  const ask = askerFor(runtime);
  const web = new Web(home, ask);
  const readOnly = readOnlyScriptHost(runtime);
  return {
    ...readOnly,
    async launch(target, options) {
      const title = await launch(runtime, target, options);
      if (title === undefined) return;
      record.launched = title;
      if (launches.session) onLaunch?.(launches.session);
    },
    async mister(command, signal) {
      const done = await runMisterCommand(runtime, command, ask, signal);
      if (typeof done !== 'string') return done;
      record.launched = done;
      if (launches.session) onLaunch?.(launches.session);
      return true;
    },
    stop: () => launches.stop(),
    control: async (_, use) => void (await use(launches.controls())),
    wait: (milliseconds, signal) => pause(milliseconds, undefined, { signal }),
    notice: (text) => ui.notice(text.slice(0, 500), false),
    log: (text) => void (record.log.length < MAX_LOG_LINES && record.log.push(text.slice(0, 1000))),
    async pick(picker, signal) {
      if (!ui.hasWindow) throw new UserError('A picker needs the window, and "cartwright serve" has none.');
      return (await prompts.ask({ kind: 'picker', ...picker }, signal)) as number | undefined;
    },
    request: (request, signal) => web.request(request, signal),
    follow: (url, signal) => web.follow(url, signal),
    async install({ url, system, name }, signal) {
      let isNew = false;
      const onStart = (): void => {
        isNew = true;
        ui.notice(`Fetching ${name || path.basename(readOnly.installedPath(url, system))}…`, false);
      };
      const file = await install({ url, system }, { home, web, signal, onStart });
      const target = await readOnly.find({ command: 'launch', path: file, system });
      if (isNew) void indexer.rescan();
      return target.kind === 'game' && name ? { ...target, game: { ...target.game, title: name } } : target;
    },
    write: async (text, signal) => void (await writeUnattended(runtime, { text, notUids: [record.uid] }, signal)),
    async execute([name = '', ...args], signal) {
      const program = programPath(name);
      const line = [program, ...args].map((word) => (/^[\w@%+=:,./\\-]+$/.test(word) ? word : JSON.stringify(word)));
      await ask({ kind: 'program', name: program }, line.join(' '), signal);
      await execute(program, args);
    },
  };
}
