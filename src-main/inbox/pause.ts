import { changesSinceAgreed, type Profile } from '../settings/index.ts';

const NAMES: Record<string, string> = {
  folder: 'the destination',
  template: 'the layout',
  input: 'the ROM folders',
  dat: 'the DATs',
  verbs: 'what is done to the files',
};

/** Why a watched profile may not run, if it may not. Without a DAT, half a download could not be told from a game. */
export function whyPaused(profile: Profile): string | undefined {
  const { folder, options, agreed } = profile;
  if (String(options.dat ?? '') === '') return 'it needs a DAT';
  if (String(options.input ?? '') === '') return 'it needs a ROM folder';
  if (folder === '') return 'it needs a destination';
  if (!agreed) return 'you have not agreed to its settings yet';
  const changed = new Set(changesSinceAgreed(profile, agreed).map((name) => NAMES[name] ?? 'the options'));
  return changed.size > 0 ? `you have changed ${new Intl.ListFormat('en-GB').format(changed)}` : undefined;
}
