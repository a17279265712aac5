import { Cancelled, FileError, type Problem } from '../base/index.ts';
import type { Game, Rom } from '../dat/index.ts';
import {
  findFiles,
  HEADERS,
  type PatchInfo,
  pathTest,
  type Place,
  scanFiles,
  type ScanContext,
  splitExtension,
  USUAL_DEPTH,
} from '../files/index.ts';
import type { SortOptions } from './flags.ts';
import { append, type Decline, type OwnedRom, ownedRomsOf, type Match } from './model.ts';
import { losesHeader, type PieceOptions, piecesOf, sourceOf } from './pieces.ts';
import type { Selection } from './select.ts';

type Patch = PatchInfo & { place: Place };

export interface Patches {
  /** By the CRC of the ROM that they are for. */
  bySource: Map<number, Patch[]>;
  files: string[];
  problems: Problem[];
}

const PATCH_NAME = /\.(aps|bps|dps|ebp|ips|ips32|ppf|rup|ups|vcdiff|xdelta)$/i;
/** A file of another name may still be a patch, but is not read to find out if it is as large as a ROM. */
const MAX_UNNAMED_BYTES = 1 << 20;

export async function loadPatches(
  options: Pick<SortOptions, 'patch' | 'patchExclude'>,
  context: ScanContext,
): Promise<Patches> {
  const found = findFiles(options.patch, pathTest(options.patchExclude));
  if (found.unmatched[0]) throw new FileError(found.unmatched[0], 'no patch is there; check the path');
  const scan = await scanFiles(found.files, USUAL_DEPTH, context);
  const candidates = scan.files
    .flatMap(({ path, facts: { archive, whole } }) =>
      archive
        ? archive.entries.map(({ name, size, crc }) => ({
            place: { path, entry: { format: archive.format, name } } as Place,
            name,
            size,
            crc,
          }))
        : [{ place: { path }, name: path, size: whole!.size, crc: whole!.crc }],
    )
    .filter(({ name, size }) => PATCH_NAME.test(name) || size <= MAX_UNNAMED_BYTES);
  const outcomes = await context.workerPool.map({
    ...context,
    job: 'describePatch',
    items: candidates.map(({ place }) => place),
    weigh: () => 0,
  });
  if (context.signal?.aborted) throw new Cancelled();

  const damaged = scan.files.flatMap(({ path, facts }) => (facts.damage ? { path, reason: facts.damage } : []));
  const patches: Patches = {
    bySource: new Map(),
    files: [],
    problems: [...found.problems, ...scan.unreadable, ...damaged],
  };
  const seen = new Set<string>();
  candidates.forEach(({ place, size, crc }, at) => {
    const outcome = outcomes[at]!;
    if ('problem' in outcome) return void patches.problems.push(outcome.problem);
    if (!outcome.value) return;
    if (!place.entry) patches.files.push(place.path);
    const identity = `${size} ${crc} ${outcome.value.sourceCrc}`;
    if (!seen.has(identity)) append(patches.bySource, outcome.value.sourceCrc, { ...outcome.value, place });
    seen.add(identity);
  });
  return patches;
}

interface Patching {
  selection: Selection;
  match: Match;
  rom: Rom;
  name: string;
  owned: OwnedRom;
}

function patchingsOf(selection: Selection, match: Match, patches: Patches, options: PieceOptions): Patching[] {
  const hasPatch = ({ contents }: OwnedRom): boolean =>
    patches.bySource.has(contents.crc) || patches.bySource.has(contents.header?.bare.crc ?? -1);
  if (!ownedRomsOf(match).some(hasPatch)) return [];
  return piecesOf(match, options).flatMap(({ rom, owned }) => {
    if (!owned) return [];
    const { crc, header } = owned.contents;
    const forms = [
      { crc, header: 0 },
      ...(header ? [{ crc: header.bare.crc, header: HEADERS[header.kind].size }] : []),
    ];
    return forms.flatMap((form) =>
      (patches.bySource.get(form.crc) ?? []).map(({ name, place }) => ({
        selection,
        match,
        rom,
        name: match.game.name.slice(0, match.game.name.lastIndexOf('/') + 1) + name,
        owned: { ...owned, patch: { ...place, header: form.header } },
      })),
    );
  });
}

/**
 * Adds a game for each patch whose ROM was found. The patch is tried out now, so that the plan knows the result's
 * checksum, and a patch that does not fit is reported before anything is written.
 */
export async function addPatchedGames(
  selections: Selection[],
  patches: Patches,
  options: PieceOptions & { patchOnly: boolean },
  { decline, ...context }: ScanContext & { decline: Decline },
): Promise<Problem[]> {
  const patchings = selections.flatMap((selection) =>
    selection.found.flatMap((match) => patchingsOf(selection, match, patches, options)),
  );
  const items = patchings.map(({ owned, rom }) =>
    sourceOf(owned, losesHeader(owned, options.removeHeaders, rom.name), false),
  );
  const sums = await context.workerPool.map({ ...context, job: 'sum', items, weigh: ({ size }) => size, heavy: true });
  if (context.signal?.aborted) throw new Cancelled();

  for (const selection of options.patchOnly ? selections : []) {
    for (const match of selection.found.splice(0)) {
      decline(ownedRomsOf(match), { kind: 'filtered', game: match.game.name, reason: 'Only patched games are wanted' });
    }
  }
  return patchings.flatMap(({ selection, match, rom, name, owned }, at) => {
    const sum = sums[at]!;
    if ('problem' in sum) return sum.problem;
    // In a game of several files, a cue sheet finds the track by its old name.
    const renamed = match.parts.length === 1 ? name + splitExtension(rom.name)[1] : rom.name;
    const part = { rom: { name: renamed, ...sum.value }, ownedRoms: [{ ...owned, patchedSum: sum.value }] };
    const parts = match.parts.map((one) => (one.rom === rom ? part : one));
    const game: Game & { patched: true } = { ...match.game, name, roms: parts.map((one) => one.rom), patched: true };
    selection.found.push({ ...match, game, parts });
    return [];
  });
}
