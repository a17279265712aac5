import path from 'node:path';

import { extensionOf, naturally } from '../files/index.ts';
import { systemByDatName, systemByExtension, systemByFolder } from '../systems/index.ts';
import { isPrecious } from './clean.ts';
import { append } from './model.ts';
import type { SortPlan } from './plan.ts';

/** How complete one console's games are. */
export interface Standing {
  /** The console's name, or the DAT's where that names no console. */
  name: string;
  have: string[];
  missing: string[];
  /** Files that seem to be for this console, but that no DAT knows. */
  unknown: string[];
}

const OTHER = 'Other files';

/** What a plan found, console by console. */
export function standingsOf({ selections, leftOut, inputs }: SortPlan): Standing[] {
  const [have, missing, unknown] = [
    new Map<string, string[]>(),
    new Map<string, string[]>(),
    new Map<string, string[]>(),
  ];
  for (const selection of selections) {
    const name = systemByDatName(selection.dat.name)?.name ?? selection.dat.name;
    for (const { game, complete } of selection.found) if (complete) append(have, name, game.name);
    for (const game of selection.missing) append(missing, name, game.name);
  }

  const inputAt = new Map(inputs.map((file) => [file.path, file]));
  for (const { kind, path: file, entry } of leftOut) {
    const input = inputAt.get(file);
    if (!input || (kind !== 'unknown' && kind !== 'damaged') || isPrecious(path.relative(input.root, file))) continue;
    const names = [entry ?? input.facts.archive?.entries[0]?.name ?? '', file];
    const folders = [path.basename(input.root), ...input.folder.split('/')].reverse();
    const system = [...names.map((name) => systemByExtension(extensionOf(name))), ...folders.map(systemByFolder)].find(
      Boolean,
    );
    append(unknown, system?.name ?? OTHER, entry ? path.join(file, entry) : file);
  }

  const standings = Array.from(new Set([...have.keys(), ...missing.keys(), ...unknown.keys()]), (name): Standing => {
    // Some DATs list a game twice, with and without its header.
    const owned = new Set(have.get(name));
    const lacking = new Set(missing.get(name)?.filter((game) => !owned.has(game)));
    return {
      name,
      have: [...owned].sort(naturally),
      missing: [...lacking].sort(naturally),
      unknown: unknown.get(name) ?? [],
    };
  });
  const rank = ({ name, have, unknown }: Standing): number =>
    have.length > 0 ? 0 : name === OTHER ? 2 : unknown.length > 0 ? 1 : 3;
  return standings.sort((a, b) => rank(a) - rank(b) || naturally(a.name, b.name));
}
