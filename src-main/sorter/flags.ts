import { DISC_EXTENSIONS } from '../games/index.ts';
import { KINDS, type Kind, LANGUAGES, REGIONS } from '../names/index.ts';

/**
 * One sorter option. This table is the only list of them: the command line, its help, profiles and the app's form
 * are all made from it.
 */
export interface Flag<T = unknown> {
  type: 'switch' | 'paths' | 'patterns' | 'names' | 'list' | 'path' | 'text' | 'number' | 'choice';
  initial: T;
  about: string;
  short?: string;
  choices?: readonly string[];
}

const switchFlag = (about: string, short?: string): Flag<boolean> => ({ type: 'switch', initial: false, about, short });
const paths = (about: string, short?: string): Flag<string[]> => ({ type: 'paths', initial: [], about, short });
const patterns = (about: string, short?: string): Flag<string[]> => ({ type: 'patterns', initial: [], about, short });
const names = (about: string): Flag<string[]> => ({ type: 'names', initial: [], about });
const path = (about: string, short?: string): Flag<string> => ({ type: 'path', initial: '', about, short });
const text = (about: string, short?: string): Flag<string> => ({ type: 'text', initial: '', about, short });
const number = (initial: number, about: string): Flag<number> => ({ type: 'number', initial, about });
const list = (about: string, choices?: readonly string[], short?: string, initial: string[] = []): Flag<string[]> => ({
  type: 'list',
  initial,
  about,
  choices,
  short,
});
/** The first choice is the default. */
const choice = <const C extends readonly [string, ...string[]]>(choices: C, about: string): Flag<C[number]> => ({
  type: 'choice',
  initial: choices[0],
  about,
  choices,
});

export const VERBS = {
  copy: 'Copy games to the output folder',
  move: 'Move games to the output folder',
  link: 'Link games into the output folder',
  extract: 'Unpack archives on the way',
  zip: 'Make a zip of each game on the way',
  test: 'Read back what is written; on its own, check the inputs for damage',
  clean: 'Set aside what does not belong in the folders that were sorted into',
  playlist: 'Write an .m3u for each game of several discs',
  report: 'Write a CSV of what is there and what is missing',
  fixdat: 'Write a DAT of the missing games',
  dir2dat: 'Write a DAT of the input files',
} as const;

export type Verb = keyof typeof VERBS;

const KIND_NAMES: Record<Kind, string> = {
  bios: 'BIOS files',
  device: 'MAME devices',
  unlicensed: 'unlicensed games',
  debug: 'debug builds',
  demo: 'demos',
  beta: 'betas',
  sample: 'samples',
  prototype: 'prototypes',
  program: 'test programs and applications',
  aftermarket: 'aftermarket games',
  homebrew: 'homebrew',
  unverified: 'dumps not marked [!]',
  bad: 'bad dumps',
};

export const kindFlag = <P extends 'no' | 'only'>(prefix: P, kind: Kind): `${P}${Capitalize<Kind>}` =>
  `${prefix}${(kind[0]!.toUpperCase() + kind.slice(1)) as Capitalize<Kind>}`;

const kindFlags = Object.fromEntries(
  KINDS.flatMap((kind) => [
    [kindFlag('no', kind), switchFlag(`Leave out ${KIND_NAMES[kind]}`)],
    [kindFlag('only', kind), switchFlag(`Take only ${KIND_NAMES[kind]}`)],
  ]),
) as Record<`${'no' | 'only'}${Capitalize<Kind>}`, Flag<boolean>>;

const regionCodes = REGIONS.map(({ code }) => code);
const languageCodes = LANGUAGES.map(({ code }) => code);
/** The weakest first. */
export const CHECKSUMS = ['CRC32', 'MD5', 'SHA1', 'SHA256'] as const;
const HEADERED = ['all', '.a78', '.fds', '.lnx', '.nes', '.smc'];

export const FLAG_GROUPS = {
  Inputs: {
    input: paths('ROM files, folders or globs', 'i'),
    inputExclude: paths('Inputs to skip', 'I'),
    inputFolders: choice(['games', 'ignore'], 'With no DAT, whether a subfolder of loose files is one game'),
    inputChecksumQuick: switchFlag("Trust archives' directories and unpack nothing while scanning"),
    inputChecksumMin: choice(CHECKSUMS, 'The weakest checksum to match by'),
    inputChecksumMax: choice(['SHA1', 'CRC32', 'MD5', 'SHA256'], 'The strongest checksum to work out'),
    inputChecksumArchives: choice(['auto', 'never', 'always'], 'Match archives themselves, for DATs that list zips'),
    preferFiletype: choice(['plain', 'archive'], 'Which copy to use when a ROM is there twice'),
    preferFilenameRegex: patterns('Use the copy whose path matches'),
  },
  DATs: {
    dat: paths('DAT files, folders, globs, archives or URLs', 'd'),
    datExclude: paths('DAT files to skip'),
    datNameRegex: patterns('Use only DATs whose name matches'),
    datNameRegexExclude: patterns('Skip DATs whose name matches'),
    datDescriptionRegex: patterns('Use only DATs whose description matches'),
    datDescriptionRegexExclude: patterns('Skip DATs whose description matches'),
    datCombine: switchFlag('Treat all DATs as one'),
    datIgnoreParentClone: switchFlag("Infer families from names, not from the DAT's links"),
  },
  Patches: {
    patch: paths('Patch files, folders, globs or archives', 'p'),
    patchExclude: paths('Patches to skip', 'P'),
    patchOnly: switchFlag('Write only the patched games'),
  },
  'Output folders': {
    output: text('The output folder, with tokens such as {mister}', 'o'),
    dirMirror: switchFlag("Repeat the inputs' subfolders"),
    dirDatMirror: switchFlag("Repeat the DATs' subfolders"),
    dirDatName: switchFlag("A folder for each DAT's name", 'D'),
    dirDatDescription: switchFlag("A folder for each DAT's description"),
    dirLetter: switchFlag('A folder for each first letter'),
    dirLetterCount: number(1, 'How many letters name such a folder'),
    dirLetterLimit: number(0, 'The most games in a letter folder (0: no limit)'),
    dirLetterGroup: switchFlag('Join letters into ranges, up to the limit'),
    dirGameSubdir: choice(
      ['multiple', 'never', 'always'],
      'When a game gets a folder: by default, if it has several files',
    ),
    outputConsoleTokens: path('A JSON file of consoles and tokens, in place of the built-in ones'),
    outputFilesystem: choice(['auto', 'fat32'], "Hold the output to FAT32's 4 GB limit even where it is not detected"),
  },
  Writing: {
    overwrite: switchFlag('Replace different files that are in the way; undo keeps them', 'O'),
    overwriteInvalid: switchFlag('Replace files whose contents are wrong; undo keeps them'),
    fixExtension: choice(['auto', 'never', 'always'], 'Name files by their contents: by default, where no DAT does'),
    leaveCompanions: switchFlag('Leave saves, states, patches, pictures and manuals behind when their game moves'),
    writeRetry: number(2, 'How often to try a failed write again'),
    moveDeleteDirs: choice(
      ['auto', 'never', 'always'],
      'Remove input folders: those that a move emptied, none, or all empty ones',
    ),
    linkMode: choice(['hardlink', 'symlink', 'reflink'], 'The kind of link'),
    symlinkRelative: switchFlag('Make symbolic links relative'),
    zipFormat: choice(['torrentzip', 'rvzstd'], 'The structure of new zips'),
    zipExclude: text('A glob of ROM names to leave unzipped', 'Z'),
    zipDatName: switchFlag('One zip for each DAT'),
    convertToChd: switchFlag('Write disc images as CHD, checked track by track'),
  },
  'Headers and trimming': {
    header: text('A glob of archive entries to check for a header whatever their size'),
    removeHeaders: list('Remove copier headers: all, or those of some extensions', HEADERED, 'H'),
    trimmedGlob: text('A glob of inputs to treat as possibly trimmed'),
    trimScanFiles: choice(['auto', 'never', 'always'], 'Which loose files may be trimmed: by default GBA, DS and 3DS'),
    trimScanArchives: switchFlag('Look for trimmed ROMs inside archives too'),
    trimAddPadding: switchFlag('Fill trimmed ROMs up to their full size'),
  },
  Sets: {
    mergeRoms: choice(
      ['fullnonmerged', 'nonmerged', 'split', 'merged'],
      'How arcade clones, BIOS sets and devices share ROMs',
    ),
    arcadeSets: choice(
      ['auto', 'zipped', 'extracted'],
      'Whether extract unpacks arcade sets: by default, not for a frontend token such as {mister}',
    ),
    mergeDiscs: switchFlag("Put a game's discs in one folder"),
    excludeDisks: switchFlag("Ignore arcade games' CHD disks"),
    allowExcessSets: switchFlag('Copy an archive as it is even if it holds other files too'),
    allowIncompleteSets: switchFlag('Write games that lack some of their files'),
  },
  Filters: {
    filterSystem: list('Take only games of these consoles, by ID or alias, such as SNES'),
    filterRegion: list('Take only games of these regions', regionCodes, 'R'),
    filterLanguage: list('Take only games in these languages', languageCodes, 'L'),
    filterRegex: patterns('Take only games whose name matches', 'x'),
    filterRegexExclude: patterns('Leave out games whose name matches', 'X'),
    filterCategoryRegex: patterns('Take only games whose category matches'),
    onlyRetail: switchFlag('Take only retail releases'),
    ...kindFlags,
  },
  'One game, one ROM': {
    onePerTitle: switchFlag('Take the best version that you have of each title: a finished, good, original release'),
    cloneList: paths("Retool's clone lists, or folders of them, which join titles that were renamed abroad"),
    keepVersion: names('Take the version of this name, whatever the preferences say'),
    single: switchFlag('Take one version of each game (1G1R), by the preferences below, in their order', 's'),
    preferOwned: switchFlag('Choose among the versions that you have'),
    preferGameRegex: patterns('Prefer games whose name matches'),
    preferRomRegex: patterns('Prefer games with a ROM whose name matches'),
    preferVerified: switchFlag('Prefer dumps marked [!]'),
    preferGood: switchFlag('Prefer dumps not marked bad'),
    preferLanguage: list('Prefer these languages, best first', languageCodes, 'l'),
    preferRegion: list('Prefer these regions, best first', regionCodes, 'r'),
    preferRevision: choice(['any', 'newer', 'older'], 'Prefer newer or older revisions'),
    preferRetail: switchFlag('Prefer retail releases'),
    preferParent: switchFlag('Prefer parents to clones'),
  },
  Cleaning: {
    cleanExclude: paths('Files to leave where they are', 'C'),
    cleanBackup: path('Move cleaned files to this folder, not to what undo keeps'),
    cleanDryRun: switchFlag('Sort, but only list what cleaning would take'),
  },
  'Playlists and reports': {
    playlistMode: choice(['multiple', 'always'], 'Playlists for games of several discs, or for every disc game'),
    playlistExtensions: list('The files that a playlist lists', undefined, undefined, DISC_EXTENSIONS),
    reportOutput: path('Where the report goes; %YYYY, %MM, %DD and the like give the date'),
    fixdatOutput: path('The folder for fixdats'),
    dir2datOutput: path('The folder for DATs made from the inputs'),
  },
  Resources: {
    readerThreads: number(0, 'The most threads that read (0: one for each core, up to 8)'),
    writerThreads: number(0, 'The most threads that write (0: one for each core, up to 8)'),
    datThreads: number(0, 'Accepted for igir; DATs are planned together'),
    tempDir: path('The folder for unpacking archives'),
    disableCache: switchFlag('Neither use nor fill the checksum cache'),
    cachePath: path('Another file for the checksum cache'),
  },
} satisfies Record<string, Record<string, Flag>>;

type Merged<U> = (U extends unknown ? (member: U) => void : never) extends (all: infer All) => void ? All : never;
type Flags = Merged<(typeof FLAG_GROUPS)[keyof typeof FLAG_GROUPS]>;

export type FlagName = keyof Flags;
export type SortOptions = { verbs: Verb[] } & { [Name in FlagName]: Flags[Name]['initial'] };

export const FLAGS: Record<FlagName, Flag> = Object.assign({}, ...Object.values(FLAG_GROUPS));

export const spellFlag = (name: string): string =>
  `--${name.replace(/[A-Z]/g, (letter) => `-${letter.toLowerCase()}`)}`;
