import path from 'node:path';

import { steamGame } from '../launch/index.ts';
import type { Memory } from './commands/command.ts';
import { nameOfSystem, type Target } from './finding/index.ts';
import { checkExpression, type Command, ScriptError } from './language/index.ts';
import { addressOf } from './outside/hosts.ts';
import { Runner } from './runner.ts';
import type { LaunchOptions, MisterCommand, ScriptHost } from './script-host.ts';

export interface DryRunLaunch {
  command: string;
  system: string;
  /** Empty for a console with no game. */
  path: string;
  title: string;
  /** The version's id, if it is in the library. */
  id?: number;
}

export interface DryRun {
  /** Each `does` finishes the sentence "This would…". */
  steps: { does: string; launch?: DryRunLaunch }[];
  /** Why it would stop there, and the part of the script at fault. */
  problem?: { message: string; start: number; end: number };
}

/** The parts of a host that change nothing. */
export type ReadOnlyScriptHost = Pick<ScriptHost, 'environment' | 'find' | 'readPlaylist' | 'hasMister'> & {
  /** Where a remote game is, or would be put. */
  installedPath(url: string, system: string): string;
};

function launchStep(target: Target, { command, details, launcher }: LaunchOptions): DryRun['steps'][number] {
  const verb = details ? 'show' : 'launch';
  if (target.kind === 'system') {
    const launch = { command, system: target.system, path: '', title: nameOfSystem(target.system) };
    return { does: `go to the ${launch.title} games`, launch };
  }
  if (target.kind === 'uri') {
    const { system, title } = steamGame(target.uri).game;
    return { does: `${verb} ${title} in Steam`, launch: { command, system, path: target.uri, title } };
  }
  const { system, title, name, id, path: file, entry } = target.game;
  const launch = { command, system, path: entry ? path.join(file, entry) : file, title, id };
  return {
    does: `${verb} ${name} on ${nameOfSystem(system)}${!details && launcher?.toLowerCase() === 'mister' ? ', on the MiSTer' : ''}`,
    launch,
  };
}

function misterStep(command: MisterCommand): string {
  switch (command.kind) {
    case 'path':
      return `start ${command.path} on the MiSTer, if it is there`;
    case 'system':
      return `start the ${nameOfSystem(command.system)} core on the MiSTer`;
    case 'core':
    case 'mgl':
      return `start ${command.rbf} on the MiSTer`;
    case 'ini':
      return `switch the MiSTer to its ini number ${command.number}`;
    case 'script':
      return `run ${command.words.map((word) => JSON.stringify(word)).join(' ')} on the MiSTer`;
  }
}

/** Throws if an expression of the command is unsound, even if `when` would skip the command today. */
function checkExpressions({ whole, advanced }: Command): void {
  for (const part of [whole, ...advanced.values()].flat())
    if (typeof part !== 'string') checkExpression(part.expression);
}

/** Lists what a script would do, by running it on a host that only records each effect. */
export async function dryRun(script: string, readOnlyHost: ReadOnlyScriptHost, memory?: Memory): Promise<DryRun> {
  const steps: DryRun['steps'] = [];
  const note = (does: string): undefined => void steps.push({ does });
  const host: ScriptHost = {
    ...readOnlyHost,
    launch: async (target, options) => void steps.push(launchStep(target, options)),
    async mister(command) {
      const isStarted = command.kind !== 'path' || command.isSure;
      if (isStarted) note(misterStep(command));
      return isStarted;
    },
    stop: async () => note('leave the game'),
    control: async (does) => note(does),
    wait: async (milliseconds) => note(`wait ${milliseconds / 1000} s`),
    notice: (text) => note(`show “${text}”`),
    log: (text) => note(`log “${text}”`),
    pick: async ({ title, items }) => note(`offer the ${items.length} items of ${title}`),
    request: async ({ method, url }) => ({ answered: Promise.resolve(note(`${method} ${addressOf(url).href}`)) }),
    async follow(url) {
      note(`run the script at ${addressOf(url).href}`);
      return '#link';
    },
    write: async (text) => note(`write “${text}” to the next tag`),
    execute: async (words) => note(`run ${words.map((word) => JSON.stringify(word)).join(' ')}`),
    async install({ url, system, name }) {
      const file = readOnlyHost.installedPath(url, system);
      note(`fetch ${url}, unless it is here already`);
      const title = name || path.parse(file).name;
      return { kind: 'game', game: { system, title, name: title, path: file, entry: '' } };
    },
  };
  let at: Command | undefined;
  try {
    await new Runner(memory && { ...memory, queue: memory.queue.copy() }).run(script, host, (command) =>
      checkExpressions((at = command)),
    );
    return { steps };
  } catch (error) {
    const position = error instanceof ScriptError ? Math.min(error.position, script.length) : 0;
    const { start, end } = at ?? { start: position, end: position + 1 };
    return { steps, problem: { message: (error as Error).message, start, end } };
  }
}
