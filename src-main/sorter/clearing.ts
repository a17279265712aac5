// Works out which inputs and folders a move may take away.

import fs from 'node:fs';
import path from 'node:path';

import {
  type Contents,
  type Copy,
  extensionOf,
  formatOf,
  isSheet,
  trackEntry,
  isWholeFile,
  isWithin,
  type Place,
  type Source,
  sourcesOf,
} from '../files/index.ts';
import { kindOf } from '../games/index.ts';
import type { Operation } from '../journal/index.ts';
import type { Existing } from './existing.ts';
import type { SortOptions } from './flags.ts';
import { append, type Fate, type OwnedRom, type InputFile, type Piece, type PlacedOutput } from './model.ts';
import { losesHeader, sourceOf, wholeSource } from './pieces.ts';

/** The file of which an output is a copy, byte for byte. */
export const plainSource = ({ content }: PlacedOutput): Source | undefined =>
  content.kind === 'file' && isWholeFile(content.source) ? content.source : undefined;

function placeOf(output: PlacedOutput, piece: Piece, existing: Existing, fate: Fate): Place {
  if (!output.packed) return { path: output.path };
  if (output.content.kind === 'chd') {
    const tracks = output.pieces.filter(({ name }) => !isSheet(name));
    const name = trackEntry(extensionOf(output.pieces[0]!.name), tracks.indexOf(piece), tracks.length);
    return { path: output.path, entry: { format: 'chd', name } };
  }
  if (output.content.kind === 'zip') return { path: output.path, entry: { format: 'zip', name: piece.name } };
  const { file, entry = piece.name } = piece.owned ?? output.pieces.find(({ owned }) => owned)!.owned!;
  const { format } = (fate === 'present' && existing.at(output.path)?.facts?.archive) || file.facts.archive!;
  return {
    path: output.path,
    entry: { format: formatOf(output.path) ?? format, name: piece.owned ? entry : piece.name },
  };
}

/**
 * For each input that a move can take away, the copies that must be proven first. An input can go when the output
 * will hold everything in it, whether from this file or from a duplicate. The sheet of a disc that `isSorted` can go too,
 * as the output has one of its own; undo keeps it.
 */
export function clearable(
  inputs: readonly InputFile[],
  fates: Map<PlacedOutput, Fate>,
  existing: Existing,
  options: Pick<SortOptions, 'removeHeaders' | 'trimAddPadding'>,
  isSorted: (file: InputFile) => boolean,
): Map<InputFile, Copy[]> {
  const keyOf = ({ size, crc }: Source): string => `${size} ${crc}`;
  const anywhere = new Map<string, Place>();
  const ownCopies = new Map<Contents, Copy[]>();
  const twins = new Map<string, Place[]>();
  const staying = new Set<string>();

  for (const [output, fate] of fates) {
    if (fate === 'present') staying.add(output.path);
    if (fate === 'declined') {
      for (const source of sourcesOf(output.content)) staying.add(source.path);
      continue;
    }
    const whole = plainSource(output);
    // An archive that is there already may hold the same games in other bytes.
    if (whole && (fate !== 'present' || !output.packed)) append(twins, whole.path, { path: output.path });
    // A patched game is not a copy of its original.
    for (const piece of output.pieces.filter(({ source }) => !source.patch)) {
      if (isSheet(piece.name) && output.packed && formatOf(output.path) === 'chd') {
        // No copy of it will exist, so undo keeps it.
        if (piece.owned && !ownCopies.has(piece.owned.contents)) ownCopies.set(piece.owned.contents, []);
        continue;
      }
      const at = placeOf(output, piece, existing, fate);
      if (piece.source.size > 0 && !anywhere.has(keyOf(piece.source))) anywhere.set(keyOf(piece.source), at);
      if (piece.owned) append(ownCopies, piece.owned.contents, { of: { ...piece.source, spares: undefined }, at });
    }
  }

  const copiesOf = (file: InputFile, contents: Contents, entry?: string): Copy[] | undefined => {
    const own = ownCopies.get(contents);
    if (own) return own;
    const owned: OwnedRom = { file, entry, contents, sums: contents };
    const forms = [sourceOf(owned, false, false)];
    if (contents.header && losesHeader({ ...owned, sums: contents.header.bare }, options.removeHeaders))
      forms.push(sourceOf(owned, true, false));
    for (const sums of options.trimAddPadding ? (contents.padded ?? []) : [])
      forms.push(sourceOf({ ...owned, sums }, false, true));
    const of = forms.find((form) => anywhere.has(keyOf(form)));
    if (of) return [{ of, at: anywhere.get(keyOf(of))! }];
    return kindOf(entry ?? file.path) === 'sheet' && isSorted(file) ? [] : undefined;
  };

  const result = new Map<InputFile, Copy[]>();
  for (const file of inputs) {
    if (staying.has(file.path)) continue;
    const { whole, archive, damage } = file.facts;
    const asTwins = (twins.get(file.path) ?? []).map((at): Copy => ({ of: wholeSource(file), at }));
    const entries = archive?.entries.map((entry) => copiesOf(file, entry, entry.name)) ?? [];
    const asWhole = whole && copiesOf(file, whole);
    const isTwin = ({ at }: Copy): boolean => asTwins.some((twin) => twin.at.path === at.path);
    // Whatever else was made from a file has to be proven too, even when it has a twin.
    const derived = [whole, ...(archive?.entries ?? [])].flatMap(
      (contents) => (contents && ownCopies.get(contents)) ?? [],
    );
    if (asTwins.length > 0) result.set(file, [...asTwins, ...derived.filter((copy) => !isTwin(copy))]);
    else if (asWhole) result.set(file, [...new Set([...asWhole, ...derived])]);
    else if (entries.length > 0 && !damage && !archive!.hasMore && entries.every((copies) => copies))
      result.set(file, entries.flat() as Copy[]);
  }
  return result;
}

/** The folders below the input roots that a move may leave empty: those of `cleared` files, or with `all`, any. */
export function foldersToPrune(cleared: Iterable<{ path: string; root: string }>, all: readonly string[]): Operation[] {
  const folders = new Set<string>();
  for (const { path: file, root } of cleared) {
    for (let at = path.dirname(file); at !== root && isWithin(root, at) && !folders.has(at); at = path.dirname(at))
      folders.add(at);
  }
  const visit = (folder: string): void => {
    try {
      for (const entry of fs.readdirSync(folder, { withFileTypes: true })) {
        if (!entry.isDirectory() || entry.name.startsWith('.')) continue;
        folders.add(path.join(folder, entry.name));
        visit(path.join(folder, entry.name));
      }
    } catch {
      // The scan has reported it.
    }
  };
  all.forEach(visit);
  return Array.from(folders, (folder) => ({ kind: 'prune', path: folder }));
}
