// What a file is, as far as its own name tells.

import { extensionOf, formatOf, splitExtension } from '../files/index.ts';
import { SYSTEMS } from '../systems/index.ts';

export type FileKind =
  /** A ROM, a disc or disk image, or an archive. */
  | 'game'
  /** A list of a disc's tracks. */
  | 'sheet'
  | 'playlist'
  /** A part that an emulator looks for beside a game, under the game's name. */
  | 'sidecar'
  | 'save'
  | 'patch'
  | 'picture'
  | 'manual'
  /** An emulator's or a frontend's settings, cheats and shortcuts. */
  | 'settings'
  /** Notes, music, programs and half-finished downloads. */
  | 'other'
  | 'unknown';

const EXTENSIONS: Record<Exclude<FileKind, 'unknown'>, string> = {
  // Those that several consoles share. The table of systems has the rest.
  game: `bin rom iso img mdf nrg cdi pbp ciso ecm nkit.iso wad dol elf xbe xex unh qd swc dsk adf ipf hdf lha ima vhd hdi hdv
    fdi d71 d81 d88 nib woz tap tzx cas uef prg car sna`,
  sheet: 'cue gdi toc',
  playlist: 'm3u m3u8',
  sidecar: 'sbi lsd sub ccd mds msu pcm',
  save: `sav srm sra eep eeprom fla flash mpk mcr mcd mc ps2 psu gci vmu vms dsv brm bkr bcr smpc rtc nv nvr nvram hi fs ram
    sram state auto ss zst sgm frz oops ppst p2s sta savestate`,
  patch: 'ips ips32 bps ups ppf aps dps ebp rup xdelta vcdiff',
  picture: 'png jpg jpeg gif webp bmp svg ico mp4 mkv webm avi',
  manual: 'pdf cbz cbr',
  settings: 'cfg ini opt rmp mgl rbf gbp pal lpl db cht',
  other: `txt nfo diz xml json dat csv conf toml yml yaml log bak old tmp part crdownload htm html doc docx rtf url lnk sh
    dll so sfv md5 sha1 torrent mp3 ogg flac pls`,
};

const KIND_BY_EXTENSION = new Map<string, FileKind>([
  ...SYSTEMS.flatMap(({ extensions }) => extensions.map((extension) => [extension, 'game'] as const)),
  ...Object.entries(EXTENSIONS).flatMap(([kind, list]) =>
    list.split(/\s+/).map((extension) => [`.${extension}`, kind as FileKind] as const),
  ),
]);

/** Saves and states with the number of their slot. */
const NUMBERED_SAVE = /^\.(?:state\d+|(?:st|ss|sa|mc|zs|fc|ml|ds)\d{1,2}|s\d\d)$/;
/** Flycast's memory cards, which would pass for ROMs. */
const MEMORY_CARD = /(?:vmu_save_|\.)[A-D][12]\.bin$/;

export function kindOf(name: string): FileKind {
  const extension = extensionOf(name);
  if (extension === '.bin' && MEMORY_CARD.test(name)) return 'save';
  // A PICO-8 cartridge is a picture.
  if (extension === '.png' && /\.p8\.png$/i.test(name)) return 'game';
  const kind = KIND_BY_EXTENSION.get(extension);
  if (kind) return kind;
  return formatOf(name) ? 'game' : NUMBERED_SAVE.test(extension) ? 'save' : 'unknown';
}

const COMPANION_KINDS: readonly FileKind[] = ['save', 'patch', 'picture', 'manual', 'settings'];

/** Recognises a save, state, patch, picture, manual or setting by its extension alone. */
export const isCompanionKind = (kind: FileKind): boolean => COMPANION_KINDS.includes(kind);

/** Recognises the kinds of file that an emulator is started with. */
export const isStartableKind = (kind: FileKind): boolean => kind === 'game' || kind === 'sheet' || kind === 'playlist';

const BIOS_STEM = new RegExp(
  [
    /^\[bios\]/,
    /(?:^|[\s_(-])s?bios(?:$|[\d_)-]|\s[([v])/,
    /^(?:boot\d*|firmware|uni-?bios.*|sfix|000-lo|neo-epo|sp-s2)$/,
    /^(?:scph|syscard|kick)[-_]?\d/,
    /^(?:neogeo|pgm|qsound|disksys|lynxboot|kickstart|[cd][gm][bg]_boot|dc_(?:boot|flash))$/,
  ]
    .map(({ source }) => source)
    .join('|'),
  'i',
);

/** Recognises a BIOS or firmware file by the names that emulators and cores ask for. */
export const isBiosName = (name: string): boolean => BIOS_STEM.test(splitExtension(name)[0]);

const DEVICE_FILE = new RegExp(
  `^(?:${[
    // Read by MiSTer's cores.
    /sbi\.zip|(?:gog-)?romsets\.xml|n64-database(?:_user)?\.txt|mister-(?:boot|demo)\.\w+|mister_\w+\.\w+|empty\.\w+/,
    // Game lists, and what frontends keep beside them.
    /(?:miyoo)?gamelist.*\.xml(?:\.\w+)?|systeminfo\.txt|metadata\..*txt|.*\.metadata\.pegasus\.txt|_info\.txt|map\.txt/,
    /names\.txt|noload\.txt|folder\.\w+|neogeo\.xml/,
  ]
    .map(({ source }) => source)
    .join('|')})$`,
  'i',
);

/** Recognises a file that a device or a frontend needs for itself: a BIOS, a core's database, a game list. */
export const isDeviceFile = (name: string): boolean => DEVICE_FILE.test(name) || isBiosName(name);

const COMPANION_FOLDER =
  /^(?:saves?|states?|savestates?|memcards?|media|images?|imgs|videos?|manuals?|screenshots?|snaps?|covers?|boxarts?|artwork|thumbnails|named_\w+|downloaded_\w+|palettes?|cheats?|patches|borders?|\.res|\.media)$/i;

/** Recognises a folder in which emulators and frontends keep saves, pictures and the like for the games beside it. */
export const isCompanionFolder = (name: string): boolean => COMPANION_FOLDER.test(name);
