import { countOf, FileError, UserError } from '../base/index.ts';
import { canonical, expandHome, statOf } from '../files/index.ts';
import { CARD } from '../mister/index.ts';
import { nearest } from '../output-path/index.ts';
import {
  type ScriptConsole,
  type CardScript,
  type Colour,
  folderAsCard,
  type MmcFolders,
  parseCardScript,
  type Printed,
  readScriptText,
  runCardScript,
  type ScriptCard,
  ScriptError,
} from '../scripting/index.ts';
import type { Flag } from '../sorter/index.ts';
import { JSON_FLAG } from './arguments.ts';
import { CANCELLED_EXIT, type Command, type Context } from './command.ts';
import { describeTally } from './history.ts';
import { openDevice } from './device.ts';
import { ScriptButtons } from './script-buttons.ts';
import type { Terminal } from './terminal.ts';

/** White is the terminal's own colour, which can be read on a light background too. */
const PAINTS: Record<Colour, string> = {
  red: '31',
  orange: '38;5;208',
  yellow: '33',
  green: '32',
  blue: '94',
  violet: '35',
  white: '39',
};

const folderFlag = (about: string): Flag => ({ type: 'path', initial: '', about });

function load(file: string, terminal: Terminal): CardScript {
  const script = parseCardScript(readScriptText(expandHome(file)), file);
  for (const { line, column, text } of script.warnings) terminal.warn(`${file}:${line}:${column}: warning: ${text}`);
  return script;
}

function mmcFolders({ flags, services }: Context): MmcFolders {
  const { sysmmc, emummc } = services.settings.read().cardScripts;
  const folder = (given: unknown, set: string): string => {
    if (typeof given !== 'string') return set;
    if (!statOf(canonical(given))?.isDirectory()) throw new FileError(given, 'no such folder');
    return given;
  };
  return {
    sysmmc: { system: folder(flags.sysmmcSystem, sysmmc.system), user: folder(flags.sysmmcUser, sysmmc.user) },
    emummc: { system: folder(flags.emummcSystem, emummc.system), user: folder(flags.emummcUser, emummc.user) },
  };
}

async function runOn(card: ScriptCard, script: CardScript, file: string, context: Context): Promise<number> {
  const { flags, services, terminal } = context;
  const buttons = new ScriptButtons(file, [flags.press ?? []].flat() as string[], terminal);
  const isColoured = process.stdout.isTTY && !process.env.NO_COLOR && process.env.TERM !== 'dumb';
  const output: Printed[] = [];
  const scriptConsole: ScriptConsole = {
    pause: buttons.pause,
    print(printed) {
      if (!flags.json) return terminal.print(printed.text, isColoured ? PAINTS[printed.colour] : undefined);
      output.push(printed);
      // Someone who is to answer a question has to see it.
      if (terminal.isInteractive) terminal.warn(printed.text);
    },
    onFailure: ({ line, command, code, reason }) =>
      terminal.warn(`${file}:${line}: <${command}> failed: ${reason} (code ${code})`),
  };
  // A line of progress for each command would bury what the script prints.
  const onProgress: typeof terminal.job.onProgress = (phase, progress) =>
    phase === 'waiting' && terminal.job.onProgress?.(phase, progress);
  try {
    const fileWork = services.fileWork({ ...terminal.job, onProgress });
    const outcome = await runCardScript({ script, file, card, scriptConsole }, services, fileWork);
    const { ending, problem, failures, run } = outcome;
    if (flags.json) terminal.json({ ...outcome, output });
    if (ending !== 'finished') terminal.warn(problem ? `cartwright: ${problem}` : 'Cancelled.');
    if (run.id !== undefined)
      terminal.warn(`Run ${run.id}: ${describeTally(run.tally)}. "cartwright undo ${run.id}" takes it back.`);
    if (ending === 'cancelled') return CANCELLED_EXIT;
    return ending === 'finished' && failures.every(({ isHandled }) => isHandled) ? 0 : 1;
  } finally {
    buttons.close();
  }
}

async function run(file: string, context: Context): Promise<number> {
  const { flags, terminal } = context;
  if (!flags.sd === !flags.device) throw new UserError('Give one card for sd:/, as --sd DIR or as --device NAME.');
  const script = load(file, terminal);
  if (flags.sd) return runOn(folderAsCard(flags.sd as string, mmcFolders(context)), script, file, context);
  if (Object.keys(flags).some((name) => name.includes('mmc')))
    throw new UserError('MMC folders need --sd: one run cannot change both a MiSTer and this machine.');
  const { drive, name } = await openDevice(context);
  return runOn({ drive, name, sd: CARD }, script, file, context);
}

function check(file: string, { flags, terminal }: Context): number {
  try {
    const { steps, warnings } = load(file, terminal);
    const commands = steps.filter(({ kind }) => kind === 'command').length;
    if (flags.json) terminal.json({ commands, warnings });
    else terminal.print(`${file}: ${countOf(commands, 'command')}, and no faults.`);
    return 0;
  } catch (error) {
    if (flags.json && error instanceof ScriptError) terminal.json({ fault: error.remark });
    throw error;
  }
}

export const script: Command = {
  usage: {
    'script run FILE --sd DIR': 'Run a TegraScript file on a card; "undo" takes it back',
    'script check FILE': 'Look for faults in a script, without running it',
  },
  flags: {
    sd: folderFlag('The folder that is sd:/'),
    device: { type: 'text', initial: '', about: 'In place of --sd: a MiSTer of the settings' },
    press: { type: 'list', initial: [], about: 'Answers for <PAUSE>, in order: power, vol+ or vol-' },
    sysmmcSystem: folderFlag("The folder for SYSMMC's SYSTEM, in place of the one in the settings"),
    sysmmcUser: folderFlag("The same for SYSMMC's USER"),
    emummcSystem: folderFlag("The same for EMUMMC's SYSTEM"),
    emummcUser: folderFlag("The same for EMUMMC's USER"),
    ...JSON_FLAG,
  },
  async run(context) {
    const [action = '', file, ...more] = context.words;
    if (action && action !== 'run' && action !== 'check')
      throw new UserError(`Unknown command "script ${action}". Did you mean "${nearest(action, ['run', 'check'])}"?`);
    if (!file || more.length > 0)
      throw new UserError('Name one script: "cartwright script run FILE --sd DIR" or "cartwright script check FILE".');
    return action === 'run' ? run(file, context) : check(file, context);
  },
};
