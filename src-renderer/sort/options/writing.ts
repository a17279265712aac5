import {
  hasVerb,
  NEEDS_COPY_OR_MOVE,
  NEEDS_DATS,
  NEEDS_MOVE,
  needsOption,
  needsVerb,
  type OptionGroup,
} from './wording.ts';

const NEEDS_LETTERS = needsOption('dirLetter', 'Only with “A folder for each first letter”.');
const NEEDS_ZIP = needsVerb('zip', 'Only when the sorted files are zipped.');
const NEEDS_CLEAN = needsVerb('clean', 'Only with “Clean the destination”.');
const NEEDS_PLAYLISTS = needsVerb('playlist', 'Only with “Playlists for games of several discs”.');
const NEEDS_PATCHES = needsOption('patch', 'Only once you have added patches.');

export const FOLDERS: OptionGroup = {
  title: 'Arrange the folders',
  text: "More folders inside each console's, and how files are named.",
  options: {
    dirLetter: { label: 'A folder for each first letter', hint: 'A, B, C and so on: quicker to browse on a device.' },
    dirLetterCount: { label: 'Letters in the name of such a folder', hint: '2 gives AA, AB…', needs: NEEDS_LETTERS },
    dirLetterLimit: {
      label: 'The most games in such a folder',
      hint: 'A fuller one is split into A1, A2 and so on.',
      placeholder: 'No limit',
      needs: NEEDS_LETTERS,
    },
    dirLetterGroup: {
      label: 'Join letters into ranges, such as A-F',
      needs: needsOption('dirLetterLimit', 'Only when letter folders have a limit.'),
    },
    dirGameSubdir: {
      label: 'Give a game a folder of its own',
      choices: { multiple: 'If it has several files', always: 'Always', never: 'Never' },
    },
    dirMirror: { label: 'Keep the subfolders that my ROMs are in now' },
    dirDatName: { label: 'A folder named after each DAT' },
    dirDatDescription: { label: "A folder named after each DAT's description", hint: 'That often has its date in it.' },
    dirDatMirror: { label: 'Repeat the subfolders that my DATs are in', needs: NEEDS_DATS },
    fixExtension: {
      label: "Correct a file's extension from what is in it",
      choices: { auto: 'When no DAT names it', always: 'Always', never: 'Never' },
    },
    outputConsoleTokens: {
      label: 'My own names for the console folders',
      hint: 'A JSON file of consoles and their folders, for a device that is not listed.',
      picks: 'file',
    },
  },
};

export const REPLACING: OptionGroup = {
  title: 'Replace and clean up',
  text: 'What happens to files that are there already. Whatever is replaced or cleaned is kept for undo.',
  options: {
    overwrite: {
      label: 'Replace files that are in the way',
      hint: "Otherwise a different file under a game's name stays, and the game is left out.",
    },
    overwriteInvalid: {
      label: 'Replace files whose contents are wrong',
      hint: 'This has the same effect as replacing files that are in the way.',
    },
    moveDeleteDirs: {
      label: 'Remove empty folders from my ROM folders',
      choices: { auto: 'Those that the move emptied', always: 'All', never: 'None' },
      needs: NEEDS_MOVE,
    },
    cleanExclude: {
      label: 'Files and folders that are never cleaned',
      hint: 'In a typed path, * stands for any letters.',
      needs: NEEDS_CLEAN,
    },
    cleanBackup: {
      label: 'Move cleaned files to this folder',
      placeholder: 'Kept for undo, in History',
      needs: NEEDS_CLEAN,
    },
    cleanDryRun: { label: 'Only show what cleaning would take, and leave it there', needs: NEEDS_CLEAN },
  },
};

export const ZIPS_AND_LINKS: OptionGroup = {
  title: 'Make zips or links',
  text: 'The form that the sorted files take.',
  options: {
    zipFormat: {
      label: 'The kind of zip',
      hint: 'Many emulators, and the MiSTer, cannot open Zstandard.',
      choices: { torrentzip: 'Works everywhere (TorrentZip)', rvzstd: 'Smaller (Zstandard)' },
      needs: NEEDS_ZIP,
    },
    zipExclude: {
      label: 'Files not to zip',
      hint: 'A * stands for any letters.',
      placeholder: '*.iso',
      needs: NEEDS_ZIP,
    },
    zipDatName: { label: "One big zip for each DAT's games", needs: NEEDS_ZIP },
    allowExcessSets: {
      label: 'Take an archive as it is even if it holds other files too',
      hint: 'Such as a zip with a readme beside the game.',
      needs: { text: 'Not when the sorted files are unpacked.', isMet: (options) => !hasVerb(options, 'extract') },
    },
    linkMode: {
      label: 'The kind of link',
      hint: 'Hard links and clones need the same drive. A symbolic link breaks if its original is moved.',
      choices: { hardlink: 'Hard link', symlink: 'Symbolic link', reflink: 'Clone' },
      needs: needsVerb('link', 'Only when your originals are linked.'),
    },
    symlinkRelative: {
      label: 'Keep links working when both folders move together',
      needs: {
        text: 'Only with symbolic links.',
        isMet: (options) => hasVerb(options, 'link') && options.linkMode === 'symlink',
      },
    },
  },
};

export const DISCS_AND_ARCADE: OptionGroup = {
  title: 'Handle discs and arcade sets',
  text: 'Games that are made of several files.',
  options: {
    mergeDiscs: { label: "Put all of a game's discs in one folder" },
    playlistMode: {
      label: 'Which games get a playlist',
      choices: { multiple: 'Games of several discs', always: 'Every disc game' },
      needs: NEEDS_PLAYLISTS,
    },
    playlistExtensions: {
      label: 'The kinds of file that a playlist lists',
      placeholder: '.pbp',
      needs: NEEDS_PLAYLISTS,
    },
    mergeRoms: {
      label: "What an arcade game's zip holds",
      hint: 'Versions of an arcade game share most of their chips. Only the first choice lets each zip run alone.',
      choices: {
        fullnonmerged: 'All that it needs',
        nonmerged: 'All but the BIOS (non-merged)',
        split: 'What the main version lacks (split)',
        merged: 'All of its versions (merged)',
      },
      needs: NEEDS_DATS,
    },
    excludeDisks: {
      label: "Leave out arcade games' hard disks and CDs",
      hint: 'These CHD files are large.',
      needs: NEEDS_DATS,
    },
    allowIncompleteSets: { label: 'Sort games that lack some of their files', hint: 'They may not run.' },
  },
};

export const CHANGING_ROMS: OptionGroup = {
  title: 'Patch or change ROMs',
  text: 'Translations and hacks, and the few bytes by which some dumps differ.',
  options: {
    patch: {
      label: 'Patches to apply',
      hint: 'Each patched game is written beside its original.',
      needs: NEEDS_COPY_OR_MOVE,
    },
    patchExclude: { label: 'Patches to skip', needs: NEEDS_PATCHES },
    patchOnly: { label: 'Write only the patched games', needs: NEEDS_PATCHES },
    removeHeaders: {
      label: 'Remove the header from these ROMs',
      hint: 'A header is a few bytes in front of a ROM. NES games and most others do not run without theirs.',
      choices: {
        '.smc': 'Super Nintendo',
        '.nes': 'NES',
        '.fds': 'Famicom Disk System',
        '.lnx': 'Lynx',
        '.a78': 'Atari 7800',
        all: 'All',
      },
      needs: NEEDS_COPY_OR_MOVE,
    },
    trimAddPadding: {
      label: 'Fill trimmed ROMs up to their full size',
      hint: 'A trimmed ROM has had its empty end cut off to save room.',
      needs: NEEDS_COPY_OR_MOVE,
    },
  },
};
