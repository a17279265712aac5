import path from 'node:path';
import { crc32 } from 'node:zlib';

import { crcHex, folded, folderOf, splitExtension } from '../files/index.ts';
import { legalName } from '../output-path/index.ts';
import { groupBy, type PlacedOutput } from './model.ts';

function identityOf({ pieces, packed }: PlacedOutput): string {
  const parts = pieces.map(
    ({ name, source, rom }) => `${packed ? name : ''}|${source.size}|${source.crc ?? rom.sha1 ?? source.path}`,
  );
  return parts.sort().join('\n');
}

/** Gives the checksum tag for a name. It depends only on the contents, so that the next run gives the same name. */
function tagOf(outputs: PlacedOutput[]): string {
  const only = outputs.length === 1 && outputs[0]!.pieces.length === 1 ? outputs[0]!.pieces[0]!.source.crc : undefined;
  return `[${crcHex(only ?? crc32(outputs.map(identityOf).sort().join('\n')))}]`;
}

/** Adds a checksum to a game's name. One of several files gets a folder, as a sheet finds its tracks by name. */
function renameWithChecksum(group: PlacedOutput[], because: string): void {
  const tag = tagOf(group);
  for (const output of group) {
    const { name, game, path: file } = output;
    const [first, ...rest] = name.split('/') as [string, ...string[]];
    const [stem, extension] = splitExtension(first);
    let changed = [legalName(`${first} ${tag}`), ...rest];
    if (rest.length === 0)
      changed =
        group.length > 1 ? [legalName(`${game.name} ${tag}`), first] : [legalName(`${stem} ${tag}${extension}`)];
    output.path = path.join(file.slice(0, -name.length), ...changed);
    output.name = changed.join('/');
    output.renamed = because;
  }
}

export interface Resolved {
  outputs: PlacedOutput[];
  /** Outputs that another stands in for, because it has the same path and contents. */
  aliases: Map<PlacedOutput, PlacedOutput>;
}

/**
 * Makes every path unique. Where different contents want one name, the one that `holds` it already keeps it, or else
 * the first; the others get their checksum in their name.
 */
export function resolveCollisions(all: readonly PlacedOutput[], holds: (output: PlacedOutput) => boolean): Resolved {
  const groups = groupBy(all, (output) => output.game);
  const folders = new Set<string>();
  for (const { path: file } of all) {
    for (let at = folderOf(file); !folders.has(at); at = path.dirname(at)) folders.add(at);
  }
  const folderKeys = new Set(Array.from(folders, folded));
  const taken = new Map<string, PlacedOutput>();
  const aliases = new Map<PlacedOutput, PlacedOutput>();

  const rivalOf = (output: PlacedOutput): string | undefined => {
    const key = folded(output.path);
    const other = taken.get(key);
    if (folderKeys.has(key)) return `A folder is also named "${path.basename(output.path)}"`;
    if (!other || identityOf(other) === identityOf(output)) return undefined;
    return `A different file, of ${other.game.name}, is also named "${path.basename(other.path)}"`;
  };
  const claim = (output: PlacedOutput): void => {
    for (let rival = rivalOf(output); rival; rival = rivalOf(output)) {
      // Two files of one game, or two that share even their checksum.
      const [stem, extension] = splitExtension(path.basename(output.path));
      output.path = path.join(path.dirname(output.path), legalName(`${stem} ${tagOf([output])}${extension}`));
      output.renamed = rival;
    }
    const key = folded(output.path);
    if (taken.has(key)) aliases.set(output, taken.get(key)!);
    else taken.set(key, output);
  };

  const inPlace = (group: PlacedOutput[]): boolean => group.every(holds);
  const settled: PlacedOutput[][] = [];
  const others: PlacedOutput[][] = [];
  for (const group of groups.values()) (inPlace(group) ? settled : others).push(group);
  for (const group of settled.concat(others)) {
    // Nearly every game is one file, with a name that nothing else wants.
    const key = group.length === 1 && folded(group[0]!.path);
    if (key && !taken.has(key) && !folderKeys.has(key)) {
      taken.set(key, group[0]!);
      continue;
    }
    for (const home of new Set(group.filter(rivalOf).map(({ home }) => home))) {
      const together = group.filter((output) => output.home === home);
      const reason = together.map(rivalOf).find((rival) => rival)!;
      renameWithChecksum(together, reason);
    }
    group.forEach(claim);
  }
  return { outputs: all.filter((output) => !aliases.has(output)), aliases };
}
