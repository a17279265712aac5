import readline from 'node:readline';

import { UserError } from '../base/index.ts';
import { Runtime } from '../runtime/index.ts';
import { asVector, parseScript, Permissions } from '../zapscript/index.ts';
import { JSON_FLAG } from './arguments.ts';
import { runInApp } from './client.ts';
import type { Command, Context } from './command.ts';
import { terminalInterface } from './terminal-interface.ts';
import { restoreIndex } from './library.ts';

function scriptOfLine(line: string, number: number): string {
  try {
    const { script } = JSON.parse(line.replace(/^\uFEFF/, '')) as { script?: unknown };
    if (typeof script === 'string') return script;
  } catch {
    // Said below.
  }
  throw new UserError(`Standard input, line ${number}: each line must be JSON like {"script": "**stop"}.`);
}

async function parse(script: string | undefined): Promise<void> {
  const print = (text: string): boolean => process.stdout.write(`${JSON.stringify(asVector(text))}\n`);
  if (script !== undefined) {
    print(script);
    // For its message.
    return void parseScript(script);
  }
  let number = 0;
  for await (const line of readline.createInterface({ input: process.stdin, crlfDelay: Infinity })) {
    number++;
    if (line.trim() !== '') print(scriptOfLine(line, number));
  }
}

async function dryRun(script: string, context: Context): Promise<void> {
  const { services, terminal, flags } = context;
  await restoreIndex(context);
  const runtime = new Runtime(services.home, terminalInterface(terminal));
  const { steps, problem } = await runtime.tokens.dryRun(script, { mapped: true }).finally(() => runtime.close());
  const launches = steps.flatMap(({ launch }) => launch ?? []);
  if (flags.json) terminal.json(launches.map(({ command, system, path }) => ({ command, system, path })));
  else if (steps.length > 0 || !problem) {
    const lines = steps.map(({ does, launch }) => `This would ${does}${launch?.path ? `: ${launch.path}` : '.'}`);
    terminal.print(lines.join('\n') || 'This would do nothing.');
  }
  if (problem) throw new UserError(problem.message);
}

async function runScript(script: string, { services, terminal, flags }: Context): Promise<void> {
  const { launched, log, problem } = await runInApp(services.home, script, terminal.job.signal);
  if (flags.json) terminal.json({ launched, log, problem });
  else for (const line of [...log, ...(launched ? [`Launched ${launched}.`] : [])]) terminal.print(line);
  if (problem) throw new UserError(problem);
}

async function run(context: Context): Promise<number> {
  const { services, terminal, flags } = context;
  const [action, ...words] = context.words;
  const script = words.length > 0 ? words.join(' ') : undefined;
  const [kind, name] = words;
  if (action === 'parse') await parse(script);
  else if (action === 'run' && script !== undefined) await (flags.dryRun ? dryRun : runScript)(script, context);
  else if (
    (action === 'allow' || action === 'forbid') &&
    (kind === 'host' || kind === 'program') &&
    words.length === 2
  ) {
    if (flags.dryRun) throw new UserError(`"zap ${action}" has no dry run. Nothing was changed.`);
    const permissions = new Permissions(services.userData);
    if (action === 'forbid') permissions.forbid({ kind, name: name! });
    else
      terminal.print(
        `Scripts may now ${kind === 'host' ? 'contact' : 'run'} ${permissions.allow({ kind, name: name! }).name}.`,
      );
  } else if (action === 'allowed') {
    const all = new Permissions(services.userData).all();
    if (flags.json) terminal.json(all);
    else terminal.print(all.map(({ kind, name }) => `${kind}\t${name}`).join('\n') || 'Nothing is allowed yet.');
  } else throw new UserError(`Use one of: ${Object.keys(zap.usage).join('; ')}.`);
  return 0;
}

export const zap: Command = {
  usage: {
    'zap run SCRIPT': 'Run a ZapScript in the app, or with --dry-run say what it would do',
    'zap parse [SCRIPT]': 'Print it as JSON; without SCRIPT, each line {"script": …} of standard input',
    'zap allow|forbid host|program NAME': 'Let scripts contact a host or run a program, or no longer',
    'zap allowed': 'List those',
  },
  flags: {
    ...JSON_FLAG,
    dryRun: { type: 'switch', initial: false, about: 'Do nothing; this needs no app' },
  },
  run,
};
