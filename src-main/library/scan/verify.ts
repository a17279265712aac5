import { createHash } from 'node:crypto';
import fs from 'node:fs';
import path from 'node:path';

import { isCancelled } from '../../base/index.ts';
import { formsOf, loadDats } from '../../dat/index.ts';
import {
  type Checksums,
  type Contents,
  findFiles,
  formatOf,
  type FoundFile,
  foundFile,
  isUrl,
  scanFiles,
  splitExtension,
  type ScanContext,
  USUAL_DEPTH,
} from '../../files/index.ts';
import { GameFinder, kindOf } from '../../games/index.ts';
import type { Settings } from '../../settings/index.ts';
import { systemByDatName, traitsOf } from '../../systems/index.ts';
import type { LibraryContext } from '../context.ts';
import { type IndexedFile, filesWhere } from '../database/indexed-files.ts';
import { listedEdition, ListedTitles } from '../database/listed-titles.ts';
import { type IndexChange, IndexWriter } from '../database/writer.ts';
import { HEADER_SIZES } from '../identity/relink.ts';
import { ArcadeSets, missingNeeds } from './arcade-sets.ts';
import { isAnySheet, archiveFormatOf } from './game-systems.ts';
import { filesOfFolderGame, tracksOf } from './identify.ts';

export interface VerifyOptions extends ScanContext {
  onChange?(): void;
  /** Only the folders with files that nothing but a DAT can tell the console of. */
  unknownSystemsOnly?: boolean;
}

interface DatEntry {
  system: string;
  name: string;
  /** Its DAT lists only this track of the disc, as libretro's Redump DATs do. */
  isOnlyTrack?: boolean;
}

/** Games by the size and then the CRC32 of their ROMs, and arcade sets by name. */
interface DatIndex {
  roms: Map<number, Map<number, DatEntry>>;
  sets: Map<string, string>;
  arcade: ArcadeSets;
}

const ONE_TRACK = /track ?\d+\)?\.(?:bin|raw|iso)$/i;
const FILES_AT_ONCE = 2000;
const SAVE_EVERY_MS = 5000;

/** Lists the DATs at home and those of every profile. URLs are left out: nothing is fetched unasked. */
function datFiles(home: string, { profiles }: Settings): FoundFile[] {
  const given = profiles.flatMap(({ options }) => [options.dat ?? []].flat().map(String));
  return findFiles([path.join(home, 'dats'), ...given.filter((one) => one && !isUrl(one))]).files;
}

async function indexDats(files: FoundFile[], titles?: ListedTitles, signal?: AbortSignal): Promise<DatIndex> {
  const list: DatIndex = { roms: new Map(), sets: new Map(), arcade: new ArcadeSets() };
  for (const file of files) {
    // One at a time, so that only checksums are held. The sorter is where a bad DAT is reported.
    const loaded = await loadDats([file.path], { signal }).catch((error) => {
      if (isCancelled(error)) throw error;
    });
    for (const dat of loaded?.dats ?? []) {
      const system = systemByDatName(dat.name)?.id ?? '';
      const { hasSets, hasMameLayout } = traitsOf(system);
      if (hasSets) list.arcade.add(dat);
      for (const { name, description, roms, bios, device } of dat.games) {
        const datEntry: DatEntry = { system: bios || device || name.startsWith('[BIOS]') ? '' : system, name };
        if (hasMameLayout && description) list.sets.set(name, description);
        if (datEntry.system) titles?.add(system, hasMameLayout ? (description ?? name) : name);
        if (roms.length === 1 && ONE_TRACK.test(roms[0]!.name)) datEntry.isOnlyTrack = true;
        for (const { size, crc } of roms.flatMap(formsOf)) {
          if (!size || crc === undefined) continue;
          const ofSize = list.roms.get(size) ?? new Map<number, DatEntry>();
          list.roms.set(size, ofSize);
          if (!ofSize.get(crc)?.system) ofSize.set(crc, datEntry);
        }
      }
    }
  }
  return list;
}

const isSet = (game: IndexedFile): boolean => game.path === game.directory;

/** Lists the files of a game, disc by disc. */
function pathsOf(game: IndexedFile, finder: GameFinder): string[][] {
  if (isSet(game)) return [filesOfFolderGame(game.path)];
  if (!isAnySheet(game.path)) return [[game.path]];
  const found = finder.filesOf(game.path);
  if (found.missing.length > 0) return [];
  const discs = kindOf(game.path) === 'playlist' ? found.discs.map((disc) => finder.filesOf(disc)) : [found];
  return discs.map((disc) => (kindOf(disc.file) === 'game' ? [disc.file] : tracksOf(disc)));
}

/** Lists the files to read for a game, disc by disc: none if their sizes already show that no DAT lists it. */
function filesOf(game: IndexedFile, { roms }: DatIndex, finder: GameFinder): FoundFile[][] {
  const mayBeListed = (size: number): boolean => HEADER_SIZES.some((header) => roms.has(size - header));
  const isOneRom = !isSet(game) && !isAnySheet(game.path) && (game.entry || !formatOf(game.path));
  if (roms.size === 0 || (isOneRom && !mayBeListed(game.size))) return [];
  const isWorthReading = (file: FoundFile): boolean => !!(game.entry || formatOf(file.path)) || mayBeListed(file.size);
  const mayHaveOnlyTrack = (file: FoundFile): boolean =>
    [...(roms.get(file.size)?.values() ?? [])].some(({ isOnlyTrack }) => isOnlyTrack);
  try {
    const discs = pathsOf(game, finder).map((paths) => paths.map((file) => foundFile(file, fs.statSync(file))));
    const isLikely = (files: FoundFile[]): boolean => files.every(isWorthReading) || files.some(mayHaveOnlyTrack);
    return discs.every(isLikely) ? discs : [];
  } catch {
    return [];
  }
}

async function verifyGames(games: IndexedFile[], list: DatIndex, options: ScanContext): Promise<IndexChange[]> {
  const finder = new GameFinder();
  const wanted = games.map((game) => filesOf(game, list, finder));
  const distinct = new Map(wanted.flat(2).map((file) => [file.path, file]));
  const { files } = await scanFiles([...distinct.values()], USUAL_DEPTH, options);
  const facts = new Map(files.map((file) => [file.path, file.facts]));
  const listed = (sums?: Checksums): DatEntry | undefined => sums && list.roms.get(sums.size)?.get(sums.crc);

  function contentsOf(game: IndexedFile, file: FoundFile): (Contents | undefined)[] {
    const { archive, whole, damage } = facts.get(file.path) ?? {};
    if (damage || !archive) return [damage ? undefined : whole];
    return archive.entries.filter(({ name }) =>
      game.entry ? name === game.entry : !isAnySheet(name) && !/\.(txt|nfo|sbi)$/i.test(name),
    );
  }
  /** Finds the DAT's entry that lists all of a disc's or ROM's files, or its one track where the DAT has only one. */
  function datEntryOf(contents: readonly (Contents | undefined)[]): DatEntry | undefined {
    const datEntries = contents.map((one) => listed(one) ?? listed(one?.header?.bare));
    if (datEntries.every(Boolean)) return datEntries[0];
    return contents.every(Boolean) ? datEntries.find((datEntry) => datEntry?.isOnlyTrack) : undefined;
  }

  return games.flatMap((game, at) => {
    const discs = wanted[at]!.map((disc) => disc.flatMap((file) => contentsOf(game, file)));
    const datEntries = discs.map(datEntryOf);
    const verified = datEntries.length > 0 && datEntries.every(Boolean);
    const first = verified ? datEntries[0] : undefined;
    const system = game.system || first?.system || '';
    const { hasSets, hasMameLayout } = traitsOf(system);
    const ownName = game.system || !system ? game.name : first!.name;
    // An arcade set's file has only a short name.
    const name = hasMameLayout ? (list.sets.get(game.name) ?? game.name) : ownName;
    const isChip = hasMameLayout && !game.system && (!!game.entry || !list.sets.has(game.name));
    const verdict: IndexChange = (writer) =>
      writer.setVerified(game.id, game.stamp, verified, isChip ? undefined : { system, name });
    if (!hasSets || game.entry || !archiveFormatOf(game.path)) return [verdict];

    const held = new Set(discs.flat().flatMap((one) => one?.crc ?? []));
    const needs = held.size > 0 ? list.arcade.needsOf(splitExtension(path.basename(game.path))[0], held) : [];
    const missing = missingNeeds(game.directory, needs, finder.listings);
    return [verdict, (writer) => writer.setNeeds(game.id, needs, missing)];
  });
}

/** Compares with the DATs every folder whose games, or whose DATs, have changed since it was last compared. */
export async function verify(context: LibraryContext, options: VerifyOptions): Promise<void> {
  const { home, index, sql, settings, titles } = context;
  const dats = datFiles(home, settings.load().settings);
  const stamps = dats.map(({ path, size, modified }) => [path, size, modified]);
  const edition = dats.length > 0 ? createHash('sha1').update(JSON.stringify(stamps)).digest('base64') : null;
  const due = sql(
    `SELECT id, signature FROM directories WHERE checked IS NOT ? AND NOT offline
     AND EXISTS (SELECT 1 FROM games WHERE directory = directories.id AND (? OR system = ''))`,
  ).all(edition, Number(!options.unknownSystemsOnly)) as { id: number; signature: string }[];
  if (due.length === 0) return;

  const listed = listedEdition(sql) === edition ? undefined : new ListedTitles();
  const list = await indexDats(dats, listed, options.signal);
  let changes: IndexChange[] = [() => listed?.store(sql, edition)];
  let saveAt = Date.now() + SAVE_EVERY_MS;
  const save = (): void => {
    if (IndexWriter.write(index, (writer) => changes.forEach((change) => change(writer)), titles)) options.onChange?.();
    changes = [];
    saveAt = Date.now() + SAVE_EVERY_MS;
  };
  for (const { id, signature } of due) {
    const games = filesWhere(sql, `directory = ? AND (? OR system = '')`, id, Number(!options.unknownSystemsOnly));
    for (let at = 0; at < games.length; at += FILES_AT_ONCE) {
      changes.push(...(await verifyGames(games.slice(at, at + FILES_AT_ONCE), list, options)));
      if (Date.now() > saveAt) save();
    }
    // A drive that was pulled meanwhile has shown nothing about its games.
    if (games[0] && !fs.existsSync(games[0].path)) continue;
    const done = sql('UPDATE directories SET checked = ? WHERE id = ? AND signature = ?');
    if (!options.unknownSystemsOnly) changes.push(() => done.run(edition, id, signature));
  }
  save();
}
