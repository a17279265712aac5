import { createHash } from 'node:crypto';
import fs from 'node:fs';
import path from 'node:path';

import { loadDats } from '../dat/index.ts';
import {
  type Checksums,
  type Contents,
  findFiles,
  formatOf,
  type FoundFile,
  foundFile,
  HEADERS,
  isUrl,
  scanFiles,
  type ScanTools,
  USUAL_DEPTH,
} from '../files/index.ts';
import type { Settings } from '../settings/index.ts';
import type { Database } from '../store/index.ts';
import { systemByDatName } from '../systems/index.ts';
import { Cancelled } from '../threads/index.ts';
import { isAnySheet, isChip, partsOf } from './identify.ts';
import { listedEdition, ListedTitles } from './listed-titles.ts';
import { list } from './scan.ts';
import { statementsOf } from './statements.ts';
import { type Dump, dumpsWhere } from './versions.ts';
import { IndexWriter } from './writer.ts';

export interface VerifyTools extends ScanTools {
  onChange?(): void;
  /** Only the folders with files that nothing but a DAT can tell the console of. */
  strangersOnly?: boolean;
}

interface Listing {
  system: string;
  name: string;
}

/** Games by the size and then the CRC32 of their ROMs, and arcade sets by name. */
interface Checklist {
  roms: Map<number, Map<number, Listing>>;
  sets: Map<string, string>;
}

const FILES_AT_ONCE = 2000;
const SAVE_EVERY_MS = 5000;
const HEADER_SIZES = [0, ...Object.values(HEADERS).map(({ size }) => size)];

/** The DATs at home and those of every profile. Those at an address are left out: nothing is fetched unasked. */
export function datFiles(home: string, { profiles }: Settings): FoundFile[] {
  const given = profiles.flatMap(({ options }) => [options.dat ?? []].flat().map(String));
  return findFiles([path.join(home, 'dats'), ...given.filter((one) => one && !isUrl(one))]).files;
}

async function checklistOf(
  files: readonly FoundFile[],
  titles?: ListedTitles,
  signal?: AbortSignal,
): Promise<Checklist> {
  const list: Checklist = { roms: new Map(), sets: new Map() };
  for (const file of files) {
    // One at a time, so that only checksums are held. The sorter is where a bad DAT is reported.
    const loaded = await loadDats([file.path], { signal }).catch((error) => {
      if (error instanceof Cancelled) throw error;
    });
    for (const dat of loaded?.dats ?? []) {
      const system = systemByDatName(dat.name)?.id ?? '';
      for (const { name, description, roms, bios, device } of dat.games) {
        const listing = { system: bios || device || name.startsWith('[BIOS]') ? '' : system, name };
        if (system === 'Arcade' && description) list.sets.set(name, description);
        if (listing.system) titles?.add(system, system === 'Arcade' ? (description ?? name) : name);
        for (const { size, crc } of roms) {
          if (!size || crc === undefined) continue;
          const ofSize = list.roms.get(size) ?? new Map<number, Listing>();
          list.roms.set(size, ofSize);
          if (!ofSize.get(crc)?.system) ofSize.set(crc, listing);
        }
      }
    }
  }
  return list;
}

const isSet = (dump: Dump): boolean => dump.path === dump.directory;

function pathsOf(dump: Dump): string[] {
  if (isSet(dump))
    return list(dump.path)
      .files.filter(isChip)
      .map(({ name }) => path.join(dump.path, name));
  return isAnySheet(dump.path) ? partsOf(dump.path, true).filter((part) => !isAnySheet(part)) : [dump.path];
}

/** The files to read for a dump: none if their sizes already show that no DAT lists it. */
function filesOf(dump: Dump, { roms }: Checklist): FoundFile[] {
  const mayBeListed = (size: number): boolean => HEADER_SIZES.some((header) => roms.has(size - header));
  const isOneRom = !isSet(dump) && !isAnySheet(dump.path) && (dump.entry || !formatOf(dump.path));
  if (roms.size === 0 || (isOneRom && !mayBeListed(dump.size))) return [];
  try {
    const files = pathsOf(dump).map((file) => foundFile(file, fs.statSync(file)));
    return dump.entry || files.every((file) => formatOf(file.path) || mayBeListed(file.size)) ? files : [];
  } catch {
    return [];
  }
}

async function judge(dumps: Dump[], list: Checklist, tools: ScanTools): Promise<(writer: IndexWriter) => void> {
  const wanted = dumps.map((dump) => filesOf(dump, list));
  const { files } = await scanFiles(
    [...new Map(wanted.flat().map((file) => [file.path, file])).values()],
    USUAL_DEPTH,
    tools,
  );
  const facts = new Map(files.map((file) => [file.path, file.facts]));
  const listed = (sums?: Checksums): Listing | undefined => sums && list.roms.get(sums.size)?.get(sums.crc);

  const verdicts = dumps.map((dump, at): Parameters<IndexWriter['judge']> => {
    const contents = wanted[at]!.flatMap((file): (Contents | undefined)[] => {
      const { archive, whole, damage } = facts.get(file.path) ?? {};
      if (damage || !archive) return [damage ? undefined : whole];
      return archive.entries.filter(({ name }) =>
        dump.entry ? name === dump.entry : !isAnySheet(name) && !/\.(txt|nfo)$/i.test(name),
      );
    });
    const listings = contents.map((one) => listed(one) ?? listed(one?.header?.bare));
    const verified = listings.length > 0 && listings.every(Boolean);
    const first = verified ? listings[0] : undefined;
    const system = dump.system || first?.system || '';
    // An arcade set's file has only a short name.
    const name =
      system === 'Arcade' ? (list.sets.get(dump.name) ?? dump.name) : dump.system || !system ? dump.name : first!.name;
    const isChip = system === 'Arcade' && !dump.system && (!!dump.entry || !list.sets.has(dump.name));
    return [dump.id, dump.stamp, verified, isChip ? undefined : { system, name }];
  });
  return (writer) => verdicts.forEach((verdict) => writer.judge(...verdict));
}

/** Compares with the DATs every folder whose games, or whose DATs, have changed since it was last compared. */
export async function verify(index: Database, dats: readonly FoundFile[], tools: VerifyTools): Promise<void> {
  const sql = statementsOf(index);
  const stamps = dats.map(({ path, size, modified }) => [path, size, modified]);
  const edition = dats.length > 0 ? createHash('sha1').update(JSON.stringify(stamps)).digest('base64') : null;
  const due = sql(
    `SELECT id, signature FROM directories WHERE checked IS NOT ? AND NOT offline
     AND EXISTS (SELECT 1 FROM games WHERE directory = directories.id AND (? OR system = ''))`,
  ).all(edition, Number(!tools.strangersOnly)) as { id: number; signature: string }[];
  if (due.length === 0) return;

  const titles = listedEdition(sql) === edition ? undefined : new ListedTitles();
  const list = await checklistOf(dats, titles, tools.signal);
  let changes: ((writer: IndexWriter) => void)[] = [() => titles?.store(sql, edition)];
  let saveAt = Date.now() + SAVE_EVERY_MS;
  const save = (): void => {
    if (IndexWriter.write(index, (writer) => changes.forEach((change) => change(writer)))) tools.onChange?.();
    [changes, saveAt] = [[], Date.now() + SAVE_EVERY_MS];
  };
  for (const { id, signature } of due) {
    const dumps = dumpsWhere(sql, `directory = ? AND (? OR system = '')`, id, Number(!tools.strangersOnly));
    for (let at = 0; at < dumps.length; at += FILES_AT_ONCE) {
      changes.push(await judge(dumps.slice(at, at + FILES_AT_ONCE), list, tools));
      if (Date.now() > saveAt) save();
    }
    // A drive that was pulled meanwhile has shown nothing about its games.
    if (dumps[0] && !fs.existsSync(dumps[0].path)) continue;
    const done = sql('UPDATE directories SET checked = ? WHERE id = ? AND signature = ?');
    if (!tools.strangersOnly) changes.push(() => done.run(edition, id, signature));
  }
  save();
}
