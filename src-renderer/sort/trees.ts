import type { LeftOutKind, Preview } from '../../src-preload/contract.ts';
import { baseName, count } from '../ui/format.ts';
import type { PreviewPart } from '../ui/preview-view.ts';
import { type Branch, foldersOf, grow, type Leaf } from '../ui/tree.ts';
import { withLabels } from './options/groups.ts';

/** How the user can overrule what a row says: by having `value` in one of the profile's lists. */
export interface Overrule {
  option: 'keepVersion' | 'cleanExclude';
  value: string;
  /** The row is kept as it is, so the overrule can only be taken back. */
  isKept?: true;
}

type File = Preview['files'][number];

const TAGS: Record<File['action'], string> = {
  copy: 'copy',
  move: 'move',
  extract: 'unpack',
  zip: 'zip',
  chd: 'to CHD',
  link: 'link',
  playlist: 'playlist',
  rewrite: 'rewritten',
  relink: 'link updated',
  present: 'there already',
};

function detailOf({ action, from, game, renamed, isCompanion }: File): string | undefined {
  const origin = from && action !== 'present' ? `from ${baseName(from)}` : undefined;
  if (renamed) return `Renamed: ${renamed}`;
  if (isCompanion) return [`Goes with ${game}`, origin].filter(Boolean).join(' · ');
  if (action === 'relink') return `Points to ${from}`;
  return action === 'rewrite' ? "Names the game's files by their new names" : origin;
}

function tagOf({ action, replaces, isCompanion }: File): string {
  const isUpdate = action === 'rewrite' || action === 'relink';
  if (replaces && !isUpdate) return 'replace';
  return isCompanion && action !== 'present' ? 'goes along' : TAGS[action];
}

function fileLeaf(file: File): Leaf<Overrule> {
  const { path, size, from, game, isCompanion } = file;
  const tag = tagOf(file);
  return {
    name: baseName(path),
    path,
    size,
    detail: detailOf(file),
    tag,
    isTagAlarming: tag === 'replace',
    aliases: [game, from && baseName(from)],
    item: game === undefined || isCompanion ? undefined : { option: 'keepVersion', value: game, isKept: true },
  };
}

function filesTree(files: readonly File[], root: string | undefined): Branch<Overrule> {
  const prefix = root?.replace(/[\\/]?$/, root.startsWith('/') ? '/' : '\\');
  return grow(files, (file) => {
    const isOutside = prefix !== undefined && !file.path.startsWith(prefix);
    return [isOutside ? ['Outside the destination'] : foldersOf(file.path, root), fileLeaf(file)];
  });
}

type LeftOut = Preview['leftOut'][number];

function overruleOf({ kind, game, path }: LeftOut): Overrule | undefined {
  if (kind === 'notPreferred' && game !== undefined) return { option: 'keepVersion', value: game };
  return kind === 'unknown' ? { option: 'cleanExclude', value: path } : undefined;
}

/** Shortens a reason that names another version of `game` to that version's tags, so that it fits on a line. */
function withoutTitle(reason: string, game: string): string {
  const title = game.split(' (', 1)[0]!;
  return reason.replace(` is ${title} (`, ' is (');
}

/** Gathers the files of a game that is not wanted, such as a disc's tracks, so that it takes one row. */
function byGame(leftOut: readonly LeftOut[]): LeftOut[][] {
  const groups = new Map<string | LeftOut, LeftOut[]>();
  for (const one of leftOut) {
    const isUnwanted = one.game !== undefined && (one.kind === 'notPreferred' || one.kind === 'filtered');
    const key = isUnwanted ? `${one.kind} ${one.system} ${one.game}` : one;
    if (!groups.get(key)?.push(one)) groups.set(key, [one]);
  }
  return [...groups.values()];
}

function leftOutLeaf(files: readonly LeftOut[], cleaned: ReadonlySet<string>): Leaf<Overrule> {
  const { path, entry, kind, game, reason } = files[0]!;
  const name = game ?? (entry ? `${baseName(path)} › ${entry}` : baseName(path));
  const isCleaned = files.some((file) => cleaned.has(file.path));
  const details = [withLabels(kind === 'notPreferred' ? withoutTitle(reason, name) : reason)];
  if (files.length > 1) details.push(count(files.length, 'file'));
  else if (kind === 'unknown' && !isCleaned) details.push('It stays where it is');
  else if (game !== undefined && kind !== 'notPreferred') details.push(baseName(path));
  return {
    name,
    path,
    files: files.length,
    size: files.reduce((sum, { size }) => sum + size, 0),
    detail: details.join(' · '),
    tag: isCleaned ? 'clean' : undefined,
    isTagAlarming: true,
    aliases: files.flatMap((file) => [baseName(file.path), file.entry]),
    item: overruleOf(files[0]!),
  };
}

function leftOutTree(preview: Preview, kinds: Record<LeftOutKind, string>): Branch<Overrule> {
  const cleaned = new Set(preview.onlyListsCleaned ? [] : preview.cleaned.map(({ path }) => path));
  // Games of one name are on several consoles.
  const consoles = new Map(preview.systems.length > 1 ? preview.systems.map(({ id, name }) => [id, name]) : []);
  return grow(byGame(preview.leftOut), (files) => {
    const { kind, system = '' } = files[0]!;
    const consoleName = consoles.get(system);
    return [consoleName ? [kinds[kind], consoleName] : [kinds[kind]], leftOutLeaf(files, cleaned)];
  });
}

function removedTree({ cleared, cleaned, onlyListsCleaned, files, leftOut }: Preview): Branch<Overrule> {
  const gameIn = new Map<string | undefined, string | undefined>();
  if (cleared.length + cleaned.length > 0) {
    for (const { path, game } of leftOut) if (game) gameIn.set(path, game);
    for (const { from, game } of files) gameIn.set(from, game);
  }
  const originals = 'Originals, once their copies are verified';
  const strays = onlyListsCleaned ? 'What cleaning would take; these stay' : 'Cleaned from the destination';
  const removed = [
    ...cleared.map((file) => ({ file, isCleaned: false })),
    ...cleaned.map((file) => ({ file, isCleaned: true })),
  ];
  return grow(removed, ({ file: { path, size }, isCleaned }) => {
    const item: Overrule | undefined = isCleaned ? { option: 'cleanExclude', value: path } : undefined;
    const leaf = { name: baseName(path), size, detail: path, aliases: [gameIn.get(path)], item };
    return [[isCleaned ? strays : originals], leaf];
  });
}

/** A preview's tabs. */
export function partsOf(preview: Preview, kinds: Record<LeftOutKind, string>): PreviewPart<Overrule>[] {
  const { files, root } = preview;
  const replacing = files.filter(({ replaces }) => replaces);
  return [
    { name: 'Destination', root: filesTree(files, root) },
    { name: 'Left out', root: leftOutTree(preview, kinds) },
    { name: 'To replace', root: filesTree(replacing, root) },
    { name: 'To remove', root: removedTree(preview) },
  ];
}
