import { TOKENS } from '../output-path/index.ts';
import { type Flag, FLAG_GROUPS, spellFlag, VERBS } from '../sorter/index.ts';
import type { Command } from './command.ts';
import { RUN_FLAGS } from './sort.ts';

const PLACEHOLDERS: Partial<Record<Flag['type'], string>> = {
  paths: 'PATH…',
  patterns: 'REGEX…',
  names: 'NAME…',
  list: 'A,B',
  path: 'PATH',
  text: 'TEXT',
  number: 'N',
};

function section(title: string, rows: [string, string][]): string {
  const width = Math.min(34, Math.max(...rows.map(([left]) => left.length)));
  const line = ([left, right]: [string, string]): string =>
    left.length > width ? `  ${left}\n  ${' '.repeat(width)}  ${right}` : `  ${left.padEnd(width)}  ${right}`;
  return `${title}:\n${rows.map(line).join('\n')}`;
}

function flagRows(flags: Record<string, Flag>): [string, string][] {
  return Object.entries(flags).map(([name, { type, short, about, choices, initial }]) => {
    const value = type === 'choice' ? choices!.join('|') : PLACEHOLDERS[type];
    const usual = initial && String(initial) ? ` (default: ${initial})` : '';
    const remark = type === 'list' && choices ? ` (${choices.join(' ')})` : usual;
    return [`${short ? `-${short}, ` : ''}${spellFlag(name)}${value ? ` ${value}` : ''}`, about + remark];
  });
}

export function commandHelp({ usage, flags }: Command): string {
  const rows = Object.entries(usage).map(([call, about]): [string, string] => [`cartwright ${call}`, about]);
  return [section('Usage', rows), section('Options', flagRows(flags))].join('\n\n');
}

export function mainHelp(commands: Command[]): string {
  const usages = commands.flatMap(({ usage }) => Object.entries(usage));
  const tokens = TOKENS.map(({ name, about }): [string, string] => [`{${name}}`, about]);
  return [
    'Cartwright sorts ROMs against DATs. Every run can be previewed and undone.',
    '  cartwright copy extract --dat DATs --input ROMs --output "games/{mister}" --dry-run',
    section('Sorting verbs, which combine', Object.entries(VERBS)),
    section('Other commands', usages),
    section('Running a sort', flagRows(RUN_FLAGS)),
    ...Object.entries(FLAG_GROUPS).map(([title, flags]) => section(title, flagRows(flags))),
    section('Tokens for --output', tokens),
    "Cartwright keeps its own files in CARTWRIGHT_HOME (default: this system's data folder).",
  ].join('\n\n');
}
