import { formatBytes, UserError } from '../../base/index.ts';
import { collect, decodeText, readText } from '../../files/index.ts';
import {
  type AddonRequest,
  type AddonResult,
  type AddonStatus,
  changeAddons,
  listAddons,
  listedFrom,
  parseLines,
  withAdded,
  without,
} from '../../mister/index.ts';
import { nearest } from '../../output-path/index.ts';
import { CANCELLED_EXIT, type Command, type Context } from '../command.ts';
import { openDevice } from '../device.ts';
import { report } from './report.ts';

const ACTIONS = ['list', 'check', 'install', 'update', 'remove', 'add', 'forget'];

function show(context: Context, all: AddonStatus[]): number {
  if (all.length === 0)
    return report(context, all, 'The list is empty. "cartwright mister addons add OWNER REPO" adds to it.');
  const rows = all.map(({ name, installed = '-', owner, repo, type, pattern, isListed, problem }) => [
    name,
    installed,
    `${owner}/${repo}`,
    type,
    problem ?? (isListed ? pattern : `${pattern} (not on the list)`),
  ]);
  const table = [['name', 'installed', 'repository', 'type', 'pattern'], ...rows];
  const widths = table[0]!.map((_, at) => Math.max(...table.map((row) => row[at]!.length)));
  const lines = table.map((row) => row.map((cell, at) => cell.padEnd(widths[at]!)).join('  '));
  return report(context, all, lines.map((line) => line.trimEnd()).join('\n'));
}

async function list(context: Context): Promise<number> {
  const settings = context.services.settings.read();
  const hasDevice = context.flags.card || context.flags.device || settings.mister.devices.length > 0;
  const device = hasDevice ? await openDevice(context) : undefined;
  return show(context, await listAddons(settings.addons, device?.drive));
}

async function edit(context: Context, action: string, words: string[]): Promise<number> {
  const { flags, services, terminal } = context;
  const from = flags.from as string | undefined;
  if (from ? words.length > 0 : words.length === 0) {
    throw new UserError(
      action === 'add'
        ? 'Give either OWNER REPO [PATTERN [TYPE [NAME]]] or --from FILE.'
        : 'Name the add-ons to forget.',
    );
  }
  const text = from === '-' ? decodeText(await collect(process.stdin, 2 ** 22)) : from && readText(from);
  const before = services.settings.read();
  const addons = { ...before.addons };
  if (action === 'forget') addons.packages = without(addons.packages, words);
  else if (text !== undefined)
    addons.packages = withAdded(addons.packages, parseLines(text, from === '-' ? 'standard input' : from!));
  else if (/^\s*us_package_do\s/.test(words[0]!))
    addons.packages = withAdded(addons.packages, parseLines(words.join('\n'), 'the argument'));
  else
    addons.packages = withAdded(addons.packages, [listedFrom(words[0] === 'us_package_do' ? words.slice(2) : words)]);
  if (flags.dryRun) terminal.warn('The list would be:');
  else services.settings.save(before, { ...before, addons });
  if (flags.json) return show(context, await listAddons(addons));
  for (const { name, owner, repo, type, pattern } of await listAddons(addons))
    terminal.print(`${name}: ${owner}/${repo}, ${type}, ${pattern}`);
  return 0;
}

function describe({ outcome, previous, version, run, preview }: AddonResult): string {
  const be = preview ? 'would be ' : '';
  const what = {
    installed: `${version} ${be}installed`,
    updated: `${be}updated from ${previous} to ${version}`,
    removed: `${previous} ${be}removed`,
    current: `${version} is up to date`,
    available: `${version} is available; ${previous ?? 'none'} is installed`,
    absent: 'not installed',
    failed: 'failed',
  }[outcome];
  const size = preview?.bytes ? ` (${formatBytes(preview.bytes)})` : '';
  return `${what}${size}.${run === undefined ? '' : ` "cartwright undo ${run}" takes it back.`}`;
}

async function change(context: Context, action: AddonRequest['action'], names: string[]): Promise<number> {
  const { flags, services, terminal } = context;
  const request = { action, names, isDryRun: !!flags.dryRun, isForced: !!flags.force };
  const results = await changeAddons(() => openDevice(context), request, {
    home: services.home,
    settings: services.settings.read().addons,
    journal: services.journal,
    fileWork: services.fileWork(terminal.job),
    onDownload: () => terminal.job.onProgress?.('asking GitHub', { done: 0, total: 0, bytes: 0, totalBytes: 0 }),
  });
  if (flags.json) terminal.json(results);
  else if (results.length === 0) terminal.print(`No add-on is ${action === 'update' ? 'installed' : 'on the list'}.`);
  for (const result of results) {
    const { name, problem, notes, preview } = result;
    if (problem) terminal.warn(`error: ${name}: ${problem}`);
    if (problem || flags.json) continue;
    terminal.print(`${name}: ${describe(result)}`);
    const paths = [
      ...(preview?.made.map((path) => `+ ${path}`) ?? []),
      ...(preview?.removed.map((path) => `- ${path}`) ?? []),
    ];
    for (const line of [...paths, ...notes]) terminal.print(`  ${line}`);
  }
  if (terminal.job.signal?.aborted) return CANCELLED_EXIT;
  return results.some(({ problem }) => problem) ? 1 : 0;
}

export const addons: Command = {
  usage: {
    'mister addons [list]': 'List the add-ons, and the installed versions',
    'mister addons check|install|update [NAME…]': 'Look up, install or update add-ons (default: all)',
    'mister addons remove NAME…': 'Take add-ons off the MiSTer, keeping your files',
    'mister addons add OWNER REPO [PATTERN [TYPE [NAME]]]': 'Put an add-on on the list; or many, with --from',
    'mister addons forget NAME…': 'Take add-ons off the list',
  },
  flags: {
    dryRun: { type: 'switch', initial: false, about: 'Show what would be done, and change nothing' },
    force: { type: 'switch', initial: false, about: 'Install a release that is there already' },
    from: { type: 'path', initial: '', about: 'A file of us_package_do lines to add; - for standard input' },
  },
  async run(context) {
    const [action = 'list', ...words] = context.words;
    if (!ACTIONS.includes(action))
      throw new UserError(`"mister addons" has no "${action}". Did you mean ${nearest(action, ACTIONS)}?`);
    if (context.flags.from && action !== 'add') throw new UserError('--from goes with "mister addons add".');
    if (action === 'add' || action === 'forget') return edit(context, action, words);
    if (action !== 'list') return change(context, action as AddonRequest['action'], words);
    if (words.length > 0) throw new UserError('"mister addons list" takes no names.');
    return list(context);
  },
};
