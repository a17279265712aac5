import { type Need, NEEDS_DATS, needsOption, type OptionGroup, type Wording } from './wording.ts';

const NEEDS_ONE_ROM: Need = {
  text: 'Only with “One game, one ROM”.',
  isMet: ({ single, onePerTitle }) => !!(single || onePerTitle),
};
const NEEDS_OWN_RANKING = needsOption('single', 'Only with “Rank versions by my own rules”.');

export const GAMES_BY_NAME: OptionGroup = {
  title: 'Pick games by name or language',
  text: 'A game must pass each field that you fill in, where any one entry will do. Capitals do not matter.',
  options: {
    filterRegex: { label: 'Only games whose name contains', placeholder: 'Zelda' },
    filterRegexExclude: { label: 'Leave out games whose name contains', placeholder: 'Mahjong' },
    filterLanguage: { label: 'Only games in these languages (none chosen: all)' },
    filterCategoryRegex: {
      label: 'Only games whose category contains',
      hint: 'Some DATs file each entry under Games, Demos, Applications and the like.',
      placeholder: 'Games',
      needs: NEEDS_DATS,
    },
  },
};

const kind = (label: string, hint?: string): Wording => ({
  label,
  hint,
  choices: { take: 'Include', no: 'Leave out', only: 'Only these' },
});

/** Each of these stands for two options: `Demo` for `noDemo` and `onlyDemo`. */
export const KINDS_OF_RELEASE: OptionGroup = {
  title: 'Leave out demos, betas and the like',
  text: "These are known by the tags in a game's name, such as (Beta), or from its DAT.",
  options: {
    Demo: kind('Demos', 'Trial, kiosk and preview versions.'),
    Beta: kind('Betas', 'Unfinished versions of a game.'),
    Prototype: kind('Prototypes', 'Early versions, and games that never came out.'),
    Sample: kind('Samples', 'Copies made for shops and the press.'),
    Debug: kind("Developers' builds", 'With their debugging tools left in.'),
    Program: kind('Test programs and applications'),
    Unlicensed: kind('Unlicensed games', "Sold without the console maker's approval."),
    Aftermarket: kind('Aftermarket games', "Made after the console's time."),
    Homebrew: kind('Homebrew', 'Made by hobbyists.'),
    Bad: kind('Bad dumps', 'Copies that are known to be faulty.'),
    Unverified: kind('Dumps not marked [!]', 'No-Intro and Redump never use that mark, so this is all of their games.'),
    Bios: kind('BIOS files', "A console's own software, which some emulators need."),
    Device: kind('Arcade devices', 'Chips that several arcade machines share, listed as if they were games.'),
  },
};

export const VERSIONS: OptionGroup = {
  title: 'Decide which version wins',
  text: 'How “One game, one ROM” chooses among the versions of a title.',
  options: {
    cloneList: {
      label: 'Lists of titles that were renamed abroad',
      hint: "Retool's clone lists tell that Rockman is Mega Man. They are also downloaded with the DATs.",
      needs: needsOption('onePerTitle', 'Only with “One game, one ROM”, and not with your own rules.'),
    },
    preferGameRegex: { label: 'Prefer versions whose name contains', placeholder: 'Rumble', needs: NEEDS_ONE_ROM },
    preferRomRegex: {
      label: 'Prefer versions with a file whose name contains',
      placeholder: '.z64',
      needs: NEEDS_ONE_ROM,
    },
    preferVerified: { label: 'Prefer dumps marked [!]', hint: 'That mark means verified.', needs: NEEDS_ONE_ROM },
    preferRevision: {
      label: 'Which revision of a game to prefer',
      hint: 'Automatic is the newest, unless you rank by your own rules.',
      choices: { any: 'Automatic', newer: 'The newest', older: 'The oldest' },
      needs: NEEDS_ONE_ROM,
    },
    preferParent: { label: 'Prefer the version that the DAT calls the main one', needs: NEEDS_ONE_ROM },
    single: {
      label: 'Rank versions by my own rules',
      hint: 'The older way: only the preferences that you set count, so a beta may beat a finished game.',
      needs: NEEDS_ONE_ROM,
    },
    preferOwned: {
      label: 'Choose among the versions that I have',
      hint: 'Otherwise a game is left out when you lack its best version.',
      needs: NEEDS_OWN_RANKING,
    },
    preferGood: { label: 'Prefer dumps that are not known to be faulty', needs: NEEDS_OWN_RANKING },
    preferRetail: { label: 'Prefer what was sold in shops to betas and demos', needs: NEEDS_OWN_RANKING },
    datIgnoreParentClone: {
      label: 'Tell which games are one title by their names alone',
      hint: 'Some DATs say which games belong together. This ignores that.',
      needs: NEEDS_DATS,
    },
  },
};

export const INPUT_FILES: OptionGroup = {
  title: 'Skip or prefer some of my files',
  text: 'What to look at in your ROM folders, and which copy to use when you have a game twice.',
  options: {
    inputExclude: {
      label: 'Files and folders to skip',
      hint: 'They are not read, sorted or moved. In a typed path, * stands for any letters.',
    },
    inputFolders: {
      label: 'What a subfolder of loose files is',
      choices: { ignore: 'Just a folder: each file is a game', games: 'One game, such as a DOS game' },
      needs: { text: 'Only without DATs.', isMet: (options) => !NEEDS_DATS.isMet(options) },
    },
    preferFiletype: {
      label: 'When I have a game twice, use',
      choices: { plain: 'The loose file', archive: 'The one in an archive' },
    },
    preferFilenameRegex: { label: 'Above all, use the copy whose path contains', placeholder: 'Verified' },
  },
};

export const SOME_DATS: OptionGroup = {
  title: 'Use only some of my DATs',
  text: 'For a pack of DATs with more in it than you want.',
  options: {
    datExclude: { label: 'DAT files and folders to skip', needs: NEEDS_DATS },
    datNameRegex: { label: 'Only DATs whose name contains', placeholder: 'Nintendo', needs: NEEDS_DATS },
    datNameRegexExclude: { label: 'Skip DATs whose name contains', placeholder: 'Headerless', needs: NEEDS_DATS },
    datDescriptionRegex: { label: 'Only DATs whose description contains', placeholder: 'Sega', needs: NEEDS_DATS },
    datDescriptionRegexExclude: {
      label: 'Skip DATs whose description contains',
      placeholder: 'Private',
      needs: NEEDS_DATS,
    },
    datCombine: {
      label: 'Treat all DATs as one list',
      hint: 'A title that is on several consoles may then count as one game.',
      needs: NEEDS_DATS,
    },
  },
};
