import type { Wording } from './wording.ts';

/** The options that have a control of their own on the Sort screen. */
export const ON_SCREEN = {
  input: { label: 'ROMs' },
  dat: { label: 'DATs' },
  output: { label: 'Destination' },
  filterSystem: { label: 'Consoles' },
  filterRegion: { label: 'Only these regions (none chosen: all)' },
  onePerTitle: {
    label: 'One game, one ROM',
    hint: 'Keep the best version that you have of each title: a finished, good, original release.',
  },
  preferRegion: { label: 'Preferred regions, best first' },
  preferLanguage: { label: 'Preferred languages, which count before regions' },
  keepVersion: { label: 'Versions that you keep' },
  onlyRetail: { label: 'Retail releases only', hint: 'No demos, betas, prototypes or hacks.' },
  leaveCompanions: {
    label: 'Take saves and pictures along',
    hint: "Saves, states, patches, pictures and manuals move with their game, and get the game's new name.",
  },
  arcadeSets: {
    label: 'Arcade sets',
    hint: 'Emulators look for an arcade game by the name of its zip, so they stay zipped unless you ask.',
    choices: { zipped: 'Stay zipped', extracted: 'Unpack them too', auto: 'Zipped only for a device' },
  },
  convertToChd: { label: 'Convert discs to CHD', hint: 'Smaller, and checked track by track.' },
} satisfies Record<string, Wording>;
