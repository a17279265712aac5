import { type Dat, formsOf, type Rom } from '../dat/index.ts';
import { type Depth, formatOf, type FoundFile, globTest, HASHES, type HashName } from '../files/index.ts';
import { CHECKSUMS, type SortOptions } from './flags.ts';
import { writingVerb } from './options.ts';

export const isChd = (file: string): boolean => /\.chd$/i.test(file);

/** The hashes between the weakest and the strongest that the options allow. */
function allowedHashes({ inputChecksumMin, inputChecksumMax }: SortOptions): HashName[] {
  const weakest = CHECKSUMS.indexOf(inputChecksumMin);
  const strongest = Math.max(weakest, CHECKSUMS.indexOf(inputChecksumMax));
  return HASHES.filter((_, at) => at + 1 >= weakest && at + 1 <= strongest);
}

/** How deeply files must be read to match them to these DATs: as a rule, CRC32 and size are enough. */
export function depthFor(dats: readonly Dat[], options: SortOptions): Depth {
  const { verbs, inputChecksumQuick: quick } = options;
  const allowed = allowedHashes(options);
  // SHA-1 is the fastest of the three on current processors.
  const byCost = allowed.toSorted((a, b) => Number(b === 'sha1') - Number(a === 'sha1'));
  const needed = new Set<HashName>(verbs.includes('dir2dat') ? allowed : []);
  const crcIsEnough = options.inputChecksumMin === 'CRC32';
  let listsArchives = false;
  for (const { games } of dats) {
    for (const { roms } of games) {
      for (const rom of roms.some(({ otherForms }) => otherForms) ? roms.flatMap(formsOf) : roms) {
        if (rom.disk) continue;
        listsArchives ||= formatOf(rom.name) !== undefined;
        if (crcIsEnough && rom.crc !== undefined && rom.size !== undefined) continue;
        const hash = byCost.find((name) => rom[name] && needed.has(name)) ?? byCost.find((name) => rom[name]);
        if (hash) needed.add(hash);
      }
    }
  }
  const namesByContents = options.fixExtension === 'always' || (options.fixExtension === 'auto' && dats.length === 0);
  const onlyTesting = verbs.includes('test') && !writingVerb(options);
  return {
    hashes: HASHES.filter((hash) => needed.has(hash)),
    wholeArchives:
      options.inputChecksumArchives === 'auto' ? listsArchives && !quick : options.inputChecksumArchives === 'always',
    entries: onlyTesting ? 'all' : quick ? 'directory' : namesByContents || options.header ? 'signatures' : 'headers',
    padding: options.trimScanFiles,
    padEntries: options.trimScanArchives && options.trimScanFiles !== 'never',
  };
}

/** Whether there are DATs to wait for, and nothing in the options that tells against `likelyDepth`. */
export function isDepthLikely({ dat, inputChecksumMin, trimmedGlob, patch }: SortOptions): boolean {
  return dat.length > 0 && inputChecksumMin === 'CRC32' && !trimmedGlob && patch.length === 0;
}

/** The depth that DATs call for when they give every ROM a CRC and a size, and list no archives. */
export function likelyDepth(options: SortOptions): Depth {
  return depthFor([{ name: '', description: '', source: '', games: [] }], options);
}

const CD_SECTOR_BYTES = 2352;

/** Recognises a sheet, an ISO, or a track, which is all that libretro's DATs list of a disc. */
const isOfDisc = ({ name, size }: Rom): boolean =>
  /\.(cue|gdi|iso)$|\(Track \d+\)\.bin$/i.test(name) ||
  (!!size && size % CD_SECTOR_BYTES === 0 && /\.bin$/i.test(name));

function archiveSizes(dats: readonly Dat[]): Set<number | undefined> {
  const sizes = new Set<number | undefined>();
  for (const { games } of dats)
    for (const { roms } of games) for (const { name, size, disk } of roms) if (!disk && formatOf(name)) sizes.add(size);
  return sizes;
}

/** The depth for each input, where some call for another than the rest. */
export function depthByFile(depth: Depth, dats: readonly Dat[], options: SortOptions): (file: FoundFile) => Depth {
  const { trimmedGlob } = options;
  const isTrimmed = trimmedGlob ? globTest(trimmedGlob) : undefined;
  const trimmed: Depth = { ...depth, padding: 'always', padEntries: true };
  // MAME knows a CHD by its header. Unpacking a terabyte of them is worth it only if a DAT lists their contents.
  const headerOnly: Depth = { ...depth, entries: 'directory' };
  const lists = (wanted: (rom: Rom) => boolean): boolean =>
    dats.some(({ games }) => games.some(({ roms }) => roms.some(wanted)));
  let headersSuffice: boolean | undefined;
  // Summing an archive's own bytes reads it a second time, which is of use only if a DAT lists one of its size.
  const entriesOnly: Depth = { ...depth, wholeArchives: false };
  const sizes = depth.wholeArchives && options.inputChecksumArchives === 'auto' ? archiveSizes(dats) : undefined;
  const mayBeListed = (size: number): boolean => !sizes || sizes.has(size) || sizes.has(undefined);
  return ({ path: file, size }) => {
    if (isTrimmed?.(file)) return trimmed;
    const own = mayBeListed(size) ? depth : entriesOnly;
    if (depth.entries === 'all' || !isChd(file)) return own;
    headersSuffice ??= lists(({ disk }) => !!disk) && !lists(isOfDisc);
    return headersSuffice ? headerOnly : own;
  };
}
