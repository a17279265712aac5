import { NEEDS_DATS, needsVerb, type OptionGroup } from './wording.ts';

/** `report`, `fixdat` and `dir2dat` are verbs. */
export const REPORTS: OptionGroup = {
  title: 'Get lists and reports',
  text: 'Files that are written after each run, for you or for other ROM managers.',
  options: {
    report: { label: 'Write a spreadsheet of what I have and lack', hint: 'A CSV file.', needs: NEEDS_DATS },
    reportOutput: {
      label: 'Where the spreadsheet goes',
      hint: 'The whole path of the file. %YYYY, %MM and %DD in it become the date.',
      picks: 'nothing',
      needs: needsVerb('report', 'Only when a spreadsheet is written.'),
    },
    fixdat: { label: 'Write DATs of the games that I lack', hint: 'Collectors call these fixdats.', needs: NEEDS_DATS },
    fixdatOutput: {
      label: 'The folder for DATs of what I lack',
      placeholder: 'The destination',
      needs: needsVerb('fixdat', 'Only when those DATs are written.'),
    },
    dir2dat: { label: 'Write DATs of the files that I have' },
    dir2datOutput: {
      label: 'The folder for DATs of what I have',
      placeholder: 'The destination',
      needs: needsVerb('dir2dat', 'Only when those DATs are written.'),
    },
  },
};

export const RECOGNISING: OptionGroup = {
  title: 'Recognise files more surely',
  text: 'A file is recognised by its checksum, a number worked out from its contents. The usual choices suit nearly all.',
  options: {
    inputChecksumMin: {
      label: 'A file must match its DAT by at least',
      hint: 'Stronger checksums are slower, as every archive has to be unpacked.',
      choices: { CRC32: 'Quick (CRC32)', MD5: 'Strong (MD5)', SHA1: 'Stronger (SHA-1)', SHA256: 'Strongest (SHA-256)' },
    },
    inputChecksumMax: {
      label: 'When a DAT asks for a stronger checksum, go up to',
      choices: { CRC32: 'Quick (CRC32)', MD5: 'Strong (MD5)', SHA1: 'Stronger (SHA-1)', SHA256: 'Strongest (SHA-256)' },
    },
    inputChecksumQuick: {
      label: 'Trust what archives say about their contents',
      hint: 'The fastest, but a ROM with a header may go unrecognised inside an archive.',
    },
    inputChecksumArchives: {
      label: 'Match an archive itself, as well as what is in it',
      choices: { auto: 'When a DAT lists archives', always: 'Always', never: 'Never' },
      needs: NEEDS_DATS,
    },
    header: {
      label: 'Files inside archives to always check for a header',
      hint: 'A header is a few bytes in front of a ROM, and usually the size tells. A * stands for any letters.',
      placeholder: '*.bin',
    },
    trimScanFiles: {
      label: 'Which ROMs may be trimmed',
      hint: 'A trimmed ROM has had its empty end cut off to save room.',
      choices: { auto: 'GBA, DS and 3DS games', always: 'All files', never: 'None' },
    },
    trimmedGlob: {
      label: 'Other files that may be trimmed',
      hint: 'A * stands for any letters.',
      placeholder: '*.bin',
    },
    trimScanArchives: {
      label: 'Look for trimmed ROMs inside archives too',
      hint: 'Slower.',
      needs: { text: 'Only when trimmed ROMs are recognised.', isMet: (options) => options.trimScanFiles !== 'never' },
    },
  },
};

export const DRIVES: OptionGroup = {
  title: 'Suit a slow or small drive',
  text: 'For memory cards, spinning disks and network shares.',
  options: {
    outputFilesystem: {
      label: 'Leave out files over 4 GB, which a FAT32 card cannot hold',
      choices: { auto: 'When such a card is detected', fat32: 'Always' },
    },
    readerThreads: {
      label: 'Files to read at once',
      hint: '1 is kindest to a spinning disk.',
      placeholder: 'Automatic',
    },
    writerThreads: {
      label: 'Files to write at once',
      hint: '1 is kindest to a memory card.',
      placeholder: 'Automatic',
    },
    writeRetry: { label: 'Times to try a failed write again', placeholder: '0' },
    tempDir: {
      label: 'The folder for temporary files',
      hint: 'Converting a disc needs room for two copies of it there.',
      placeholder: "The system's temporary folder",
    },
    disableCache: {
      label: 'Read every file again each time',
      hint: 'Usually checksums are remembered, and only changed files are read.',
    },
    cachePath: {
      label: 'The file in which checksums are remembered',
      placeholder: "Cartwright's own",
      picks: 'file',
      needs: { text: 'Not when every file is read again.', isMet: ({ disableCache }) => !disableCache },
    },
    datThreads: {
      label: 'DATs to work on at once',
      needs: { text: 'Never needed: all DATs are worked on together.', isMet: () => false },
    },
  },
};
