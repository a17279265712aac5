import type { LeftOutKind, Preview } from '../../src-preload/contract.ts';
import { baseName } from '../ui/format.ts';
import { type Branch, foldersOf, grow } from '../ui/tree.ts';

export function filesTree({ files, root }: Preview): Branch {
  return grow(files, ({ path, size, action, from, renamed, replaces }) => {
    const origin = from && action !== 'present' ? `from ${baseName(from)}` : undefined;
    const tag = replaces ? 'replace' : action === 'present' ? 'there already' : action;
    return [
      foldersOf(path, root),
      { name: baseName(path), size, tag, detail: renamed ? `Renamed: ${renamed}` : origin },
    ];
  });
}

export function leftOutTree({ leftOut }: Preview, kinds: Record<LeftOutKind, string>): Branch {
  return grow(leftOut, ({ path, entry, kind, game, reason, size }) => {
    const file = entry && game === undefined ? `${baseName(path)} › ${entry}` : baseName(path);
    return [[kinds[kind]], { name: game ?? file, size, detail: `${reason} · ${baseName(path)}`, path }];
  });
}

export function removedTree({ cleared, cleaned }: Preview): Branch {
  const groups = [
    ...cleared.map((file) => ({ ...file, group: 'Originals, once their copies are verified' })),
    ...cleaned.map((file) => ({ ...file, group: 'Cleaned from the destination' })),
  ];
  return grow(groups, ({ path, size, group }) => [[group], { name: baseName(path), size, detail: path }]);
}
