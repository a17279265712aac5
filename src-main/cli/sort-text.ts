import path from 'node:path';

import { countOf, formatBytes } from '../base/index.ts';
import type { SortOutcome } from '../services.ts';
import { LEFT_OUT_KINDS, type LeftOut, type LeftOutKind, type Preview } from '../sorter/index.ts';

const MAX_NAMED = 20;

const shown = (file: string): string => {
  const here = process.cwd() + path.sep;
  return file.startsWith(here) ? file.slice(here.length) : file;
};

const leftOutLine = ({ path: file, entry, game, reason }: LeftOut): string =>
  `${shown(file)}${entry ? `|${entry}` : ''}: ${game ? `${game}: ` : ''}${reason}`;

function fileLine({ action, path: file, from, replaces, isCompanion }: Preview['files'][number]): string {
  const origin = from ? `  <- ${shown(from)}` : '';
  const remarks = `${isCompanion ? '  (goes with its game)' : ''}${replaces ? '  (replaces a file)' : ''}`;
  return `${action.padEnd(8)} ${shown(file)}${origin}${remarks}`;
}

function capped(lines: string[], all: boolean): string[] {
  if (all || lines.length <= MAX_NAMED) return lines;
  return [...lines.slice(0, MAX_NAMED), `… and ${lines.length - MAX_NAMED} more; -v lists them all.`];
}

/** Every step of a plan, a line each. */
export function planLines({ files, cleared, leftOut }: Preview): string[] {
  return [
    ...files.filter(({ action }) => action !== 'present').map(fileLine),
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
  const general = warnings.map(({ path: file, reason }) => `warning: ${shown(file)}: ${reason}`);
  const ofKind = (kind: LeftOutKind): string[] =>
    leftOut.filter((one) => one.kind === kind).map((one) => `warning: ${leftOutLine(one)}`);
  const renames = renamed.map(({ path: file, renamed: why }) => `renamed: ${shown(file)}: ${why}`);
  return [
    ...notices.map((notice) => `note: ${notice}`),
    ...capped(general, all),
    ...urgent.flatMap((kind) => capped(ofKind(kind), all || kind === 'damaged')),
    ...capped(renames, all),
  ];
}

function spaceLine({ free, freeAfter, mayLeaveMore }: NonNullable<Preview['space']>): string {
  return `Free space: ${formatBytes(free)} now, ${mayLeaveMore ? 'at least ' : ''}${formatBytes(freeAfter)} afterwards.`;
}

export function summaryLines({ dats, totals, leftOut, space }: Preview, writes: boolean): string[] {
  const counts = new Map<LeftOutKind, number>();
  for (const { kind } of leftOut) counts.set(kind, (counts.get(kind) ?? 0) + 1);
  const worthALine = dats.filter(({ found }) => found > 0 || dats.length <= MAX_NAMED);
  const plan = [
    `${countOf(totals.toWrite, 'file')} to write (${formatBytes(totals.bytesToWrite)})`,
    totals.companions && `${totals.companions} of them going along with a game`,
    totals.present && `${totals.present} there already`,
    totals.toReplace && `${totals.toReplace} to replace`,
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
    ...(writes && space ? [spaceLine(space)] : []),
  ];
}

/** The room that a run's CHDs save, and how to get it back. */
export function savingLines({ id, chdSaving }: SortOutcome): string[] {
  if (!chdSaving) return [];
  const { discs, originalBytes, chdBytes, bytesInInput } = chdSaving;
  const sizes = `CHD: ${countOf(discs, 'disc')} in ${formatBytes(chdBytes)}, from ${formatBytes(originalBytes)}`;
  const lines = [
    chdBytes < originalBytes ? `${sizes}: ${formatBytes(originalBytes - chdBytes)} saved.` : `${sizes}: no room saved.`,
  ];
  if (bytesInInput < originalBytes) {
    const kept = formatBytes(originalBytes - bytesInInput);
    lines.push(
      `Undo keeps the originals (${kept}); "cartwright history empty ${id}" deletes them, and frees their room.`,
    );
  }
  if (bytesInInput > 0)
    lines.push(
      `The originals of these discs (${formatBytes(bytesInInput)}) are still in the input; deleting them frees their room.`,
    );
  return lines;
}
