import readline from 'node:readline';
import { setTimeout as sleep } from 'node:timers/promises';

import { UserError } from '../base/index.ts';
import {
  deviceTarget,
  MBC_IDS,
  mbcMgl,
  type MbcSystem,
  mbcSystem,
  mglText,
  parseSequence,
  readWaits,
  systemOfCore,
  type Target,
} from '../mister/index.ts';
import { nearest } from '../output-path/index.ts';
import type { Command, Context } from './command.ts';
import { commandHelp } from './help.ts';
import { appTarget } from './mbc-app.ts';

const USAGE: Record<string, [words: string, about: string]> = {
  raw_seq: ['SEQUENCE', 'Press keys, such as EEMDDO'],
  load_rom: ['SYSTEM ROM', "Start a game with its system's core"],
  load_core: ['CORE', 'Start a core'],
  load_core_as: ['SYSTEM CORE', 'Start a core, as load_core does'],
  load_all: ['CORE ROM', 'Start a game with this core'],
  load_all_as: ['SYSTEM CORE ROM', 'Start a game of this system with this core'],
  list_core: ['', 'List the systems and their cores'],
  list_content: ['', 'List the games'],
  list_rom_for: ['SYSTEM', "List a system's games"],
  catch_input: ['MS', 'Count presses; a negative timeout never ends'],
  wait_input: ['MS', 'Wait for one press'],
  stream: ['', 'Run each line of standard input as a command'],
  mgl_gen: ['SYSTEM CORE ROM', 'Print an MGL file'],
  mgl_gen_auto: ['CORE ROM', "Print an MGL file for the core's system"],
};

function wordsOf(command: string): string[] {
  if (Object.hasOwn(USAGE, command)) return USAGE[command]![0].split(' ').filter(Boolean);
  throw new UserError(`mbc has no command "${command}". Did you mean ${nearest(command, Object.keys(USAGE))}?`);
}

/** Splits a line into arguments. Quotes group words, and the last argument takes the rest of the line. */
function splitLine(line: string): string[] {
  const found = [...line.matchAll(/"([^"]*)"|'([^']*)'|\S+/g)];
  const words = found.map(([whole, double, single]) => double ?? single ?? whole);
  const last = wordsOf(words[0]!).length;
  return last > 0 && words.length > last + 1 ? [...words.slice(0, last), line.slice(found[last]!.index)] : words;
}

async function list(command: string, named: string, target: Target, { terminal }: Context): Promise<void> {
  const systems = (named ? [named] : target.ids).map((id) => mbcSystem(id, process.env));
  const found = await (command === 'list_core' ? target.coresOf(systems) : target.gamesOf(systems));
  const listed = new Set<string>();
  const rows = systems.map((system, at) => ({
    system,
    paths: found[at]!.filter((one) => command === 'list_core' || (!listed.has(one) && listed.add(one))),
  }));
  for (const { system, paths } of rows.sort((a, b) => (a.system.id < b.system.id ? -1 : 1))) {
    for (const one of paths) terminal.print(`${system.id} ${one}`);
    if (command === 'list_core' && paths.length === 0 && MBC_IDS.includes(system.id))
      terminal.print(`#${system.id} can not be found with prefix ${system.core?.rbf ?? '!direct'}`);
  }
}

async function perform(
  [command = '', ...given]: string[],
  open: () => Promise<Target>,
  context: Context,
  signal: AbortSignal,
): Promise<void> {
  const wanted = wordsOf(command);
  if (given.length !== wanted.length || given.includes(''))
    throw new UserError(`Use it as: cartwright mbc ${[command, ...wanted].join(' ')}`);
  const first = given[0] ?? '';
  const rom = given.at(-1) ?? '';
  const core = given[wanted.indexOf('CORE')];
  const { env } = process;
  const { terminal } = context;
  const waits = readWaits(env);
  const named = wanted[0] === 'SYSTEM' ? mbcSystem(first, env, rom) : undefined;
  const ofCore = (): MbcSystem => mbcSystem(systemOfCore(first, rom), env, rom);

  switch (command) {
    case 'mgl_gen':
    case 'mgl_gen_auto':
      return terminal.print(mglText(mbcMgl(named ?? ofCore(), rom, core)).trimEnd());
    case 'raw_seq':
      // A slip of the pen is told of even when the target is off.
      parseSequence(first);
      return (await open()).press(first, waits);
    case 'load_core':
    case 'load_core_as':
      await (await open()).loadCore(core!);
      return sleep(waits.core, undefined, { signal });
    case 'load_rom':
    case 'load_all':
    case 'load_all_as': {
      for (const name of ['MBC_CUSTOM_SEQUENCE', 'MBC_CUSTOM_LINK'])
        if (named?.id === 'CUSTOM' && !named.menu && env[name])
          terminal.warn(`${name} is ignored: the menu is used only with MBC_CUSTOM_SEQUENCE and no MBC_CUSTOM_MODE.`);
      const target = await open();
      const system = named ?? (target.isLauncher?.(first) ? undefined : ofCore());
      await target.loadRom({ system, file: rom, core }, waits);
      return sleep(waits.core, undefined, { signal });
    }
    case 'list_core':
    case 'list_content':
    case 'list_rom_for':
      return list(command, first, await open(), context);
    case 'catch_input':
    case 'wait_input':
      if (!/^-?\d{1,9}$/.test(first)) throw new UserError(`"${first}" is no timeout. Give milliseconds, or -1.`);
      return (await open()).listen(command, Number(first), (line) => terminal.print(line));
    default:
      throw new UserError('A stream cannot start another.');
  }
}

/** Runs each line of standard input, going on after one that fails, and gives the exit code. */
async function stream(
  run: (words: string[]) => Promise<void>,
  { terminal }: Context,
  signal: AbortSignal,
): Promise<number> {
  let number = 0;
  let exitCode = 0;
  try {
    for await (const whole of readline.createInterface({ input: process.stdin, crlfDelay: Infinity, signal })) {
      const line = whole.trim();
      number++;
      if (line === 'done' || signal.aborted) break;
      if (!line || line.startsWith('#')) continue;
      try {
        await run(splitLine(line));
      } catch (thrown) {
        if (!(thrown instanceof UserError)) throw thrown;
        terminal.warn(`Line ${number}: ${thrown.message}`);
        exitCode = 1;
      }
    }
  } finally {
    process.stdin.destroy();
  }
  signal.throwIfAborted();
  return exitCode;
}

async function openTarget({ flags, services }: Context, signal: AbortSignal): Promise<Target> {
  const name = (flags.target as string | undefined) || process.env.MBC_TARGET || 'app';
  return name === 'app' ? appTarget(services.home, signal) : deviceTarget(await services.misters.open(name), signal);
}

export const mbc: Command = {
  usage: Object.fromEntries(
    Object.entries(USAGE).map(([name, [words, about]]) => [`mbc ${name} ${words}`.trim(), about]),
  ),
  flags: {
    target: { type: 'text', initial: '', about: '"app", or the name of a MiSTer; default: MBC_TARGET, or the app' },
  },

  async run(context) {
    const { words, terminal } = context;
    if (words.length === 0) {
      terminal.print(commandHelp(mbc));
      return 0;
    }
    // catch_input would otherwise outlive a reader such as `head`.
    const unread = new AbortController();
    process.stdout.once('error', () => unread.abort());
    const signal = AbortSignal.any([terminal.job.signal!, unread.signal]);

    let target: Target | undefined;
    // A stream may outlast a restart of its target.
    const open = async (): Promise<Target> =>
      target && !target.isLost() ? target : (target = await openTarget(context, signal));
    const run = (line: string[]): Promise<void> => perform(line, open, context, signal);
    try {
      if (words.join(' ') === 'stream') return await stream(run, context, signal);
      await run(words);
      return 0;
    } catch (thrown) {
      if (unread.signal.aborted) return 0;
      throw thrown;
    } finally {
      target?.close?.();
    }
  },
};
