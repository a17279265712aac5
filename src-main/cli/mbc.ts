import readline from 'node:readline';
import { setTimeout as sleep } from 'node:timers/promises';

import { UserError } from '../files/index.ts';
import {
  deviceTarget,
  MBC_IDS,
  mbcMgl,
  mbcSystem,
  mglText,
  parseSequence,
  playSequence,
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

/** Quotes group words, and the last argument takes the rest of the line. */
function splitLine(line: string): string[] {
  const found = [...line.matchAll(/"([^"]*)"|'([^']*)'|\S+/g)];
  const words = found.map(([whole, double, single]) => double ?? single ?? whole);
  const last = wordsOf(words[0]!).length;
  return last > 0 && words.length > last + 1 ? [...words.slice(0, last), line.slice(found[last]!.index)] : words;
}

async function perform(
  [command = '', ...given]: string[],
  open: () => Promise<Target>,
  { terminal }: Context,
): Promise<void> {
  const wanted = wordsOf(command);
  if (given.length !== wanted.length || given.includes(''))
    throw new UserError(`Use it as: cartwright mbc ${[command, ...wanted].join(' ')}`);
  const [first = '', rom = '', core] = [given[0], given.at(-1), given[wanted.indexOf('CORE')]];
  const [{ env }, { signal }] = [process, terminal.watch];
  const waits = readWaits(env);
  const system = (): ReturnType<typeof mbcSystem> =>
    mbcSystem(wanted[0] === 'SYSTEM' ? first : systemOfCore(first, rom), env, rom);

  switch (command) {
    case 'mgl_gen':
    case 'mgl_gen_auto':
      return terminal.print(mglText(mbcMgl(system(), rom, core)).trimEnd());
    case 'raw_seq': {
      const steps = parseSequence(first);
      return playSequence(steps, await (await open()).keyboard(steps), waits, signal);
    }
    case 'load_core':
      await (await open()).loadCore(first);
      return sleep(waits.core, undefined, { signal });
    case 'load_rom':
    case 'load_all':
    case 'load_all_as': {
      const chosen = system();
      for (const name of ['MBC_CUSTOM_SEQUENCE', 'MBC_CUSTOM_LINK'])
        if (chosen.id === 'CUSTOM' && env[name]) terminal.warn(`${name} is ignored: MBC_CUSTOM_MODE picks the slot.`);
      await (await open()).loadRom(chosen, rom, core);
      return sleep(waits.core, undefined, { signal });
    }
    case 'list_core':
      for (const id of MBC_IDS) {
        signal?.throwIfAborted();
        const one = mbcSystem(id, env);
        const found = await (await open()).coreOf(one);
        terminal.print(found ? `${id} ${found}` : `#${id} can not be found with prefix ${one.core?.rbf ?? '!direct'}`);
      }
      return;
    case 'list_content':
    case 'list_rom_for':
      for (const id of first ? [first] : MBC_IDS) {
        signal?.throwIfAborted();
        const one = mbcSystem(id, env);
        for (const game of await (await open()).gamesOf(one)) terminal.print(`${one.id} ${game}`);
      }
      return;
    case 'catch_input':
    case 'wait_input':
      if (!/^-?\d{1,9}$/.test(first)) throw new UserError(`"${first}" is no timeout. Give milliseconds, or -1.`);
      return (await open()).listen(command, Number(first), (line) => terminal.print(line), signal);
    default:
      throw new UserError('A stream cannot start another.');
  }
}

async function openTarget({ flags, services }: Context): Promise<Target> {
  const name = (flags.target as string | undefined) ?? (process.env.MBC_TARGET || 'app');
  return name === 'app' ? appTarget(services.home) : deviceTarget(await services.misters.open(name));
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
    let target: Promise<Target> | undefined;
    const open = (): Promise<Target> => (target ??= openTarget(context));
    if (words.length === 0) terminal.print(commandHelp(mbc));
    else if (words.join(' ') !== 'stream') await perform(words, open, context);
    else {
      const { signal } = terminal.watch;
      let [number, exitCode] = [0, 0];
      for await (const whole of readline.createInterface({ input: process.stdin, crlfDelay: Infinity, signal })) {
        const line = whole.trim();
        number++;
        if (line === 'done') break;
        if (!line || line.startsWith('#')) continue;
        try {
          await perform(splitLine(line), open, context);
        } catch (thrown) {
          if (!(thrown instanceof UserError)) throw thrown;
          terminal.warn(`Line ${number}: ${thrown.message}`);
          exitCode = 1;
        }
      }
      process.stdin.destroy();
      signal?.throwIfAborted();
      return exitCode;
    }
    return 0;
  },
};
