import path from 'node:path';

import { countOf, formatBytes } from '../files/index.ts';
import { LEFT_OUT_KINDS, type LeftOut, type LeftOutKind, type Preview } from '../sorter/index.ts';

const MOST_NAMED = 20;

const shown = (file: string): string => {
  const here = process.cwd() + path.sep;
  return file.startsWith(here) ? file.slice(here.length) : file;
};

const leftOutLine = ({ path: file, entry, game, reason }: LeftOut): string =>
  `${shown(file)}${entry ? `|${entry}` : ''}: ${game ? `${game}: ` : ''}${reason}`;

function capped(lines: string[], all: boolean): string[] {
  if (all || lines.length <= MOST_NAMED) return lines;
  return [...lines.slice(0, MOST_NAMED), `… and ${lines.length - MOST_NAMED} more; -v lists them all.`];
}

/** Every step of a plan, a line each. */
export function planLines({ files, cleared, leftOut }: Preview): string[] {
  return [
    ...files
      .filter(({ action }) => action !== 'present')
      .map(
        ({ action, path: file, from, replaces }) =>
          `${action.padEnd(8)} ${shown(file)}${from ? `  <- ${shown(from)}` : ''}${replaces ? '  (replaces a file)' : ''}`,
      ),
    ...cleared.map(({ path: file }) => `remove   ${shown(file)}`),
    ...leftOut.map((one) => `skip     ${leftOutLine(one)}`),
  ];
}

export const cleanLines = ({ cleaned }: Preview): string[] =>
  cleaned.map(({ path: file }) => `clean    ${shown(file)}`);

/** What the user should know of even without asking for the whole plan. */
export function warningLines({ notices, warnings, leftOut, files }: Preview, all: boolean): string[] {
  const urgent: LeftOutKind[] = ['damaged', 'blocked', 'noFolder', 'unsuitable'];
  const renamed = files.filter((file) => file.renamed && file.action !== 'present');
  return [
    ...notices.map((notice) => `note: ${notice}`),
    ...capped(
      warnings.map(({ path: file, reason }) => `warning: ${shown(file)}: ${reason}`),
      all,
    ),
    ...urgent.flatMap((kind) =>
      capped(
        leftOut.filter((one) => one.kind === kind).map((one) => `warning: ${leftOutLine(one)}`),
        all || kind === 'damaged',
      ),
    ),
    ...capped(
      renamed.map(({ path: file, renamed: why }) => `renamed: ${shown(file)}: ${why}`),
      all,
    ),
  ];
}

export function summaryLines({ dats, totals, leftOut }: Preview, writes: boolean): string[] {
  const counts = new Map<LeftOutKind, number>();
  for (const { kind } of leftOut) counts.set(kind, (counts.get(kind) ?? 0) + 1);
  const worthALine = dats.filter(({ found }) => found > 0 || dats.length <= MOST_NAMED);
  const plan = [
    `${countOf(totals.toWrite, 'file')} to write (${formatBytes(totals.bytesToWrite)})`,
    totals.present && `${totals.present} there already`,
    totals.toClear && `${countOf(totals.toClear, 'input')} to remove`,
    totals.toClean && `${totals.toClean} to clean`,
  ];
  return [
    `${countOf(totals.inputs, 'input file')}: ${totals.read} read, ${totals.inputs - totals.read} known from the cache.`,
    ...worthALine.map(({ name, found, missing }) => `${name}: ${found} of ${countOf(found + missing, 'game')}`),
    ...Array.from(
      counts,
      ([kind, count]) => `Left out (${LEFT_OUT_KINDS[kind].replace(/^./, (first) => first.toLowerCase())}): ${count}`,
    ),
    ...(writes ? [`Plan: ${plan.filter(Boolean).join(', ')}.`] : []),
  ];
}
