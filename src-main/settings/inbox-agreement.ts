import { isSame } from './merge.ts';
import type { Profile, Settings, SortSettings } from './schema.ts';

export const sortSettingsOf = ({ folder, template, options }: SortSettings): SortSettings =>
  structuredClone({ folder, template, options });

/** The names of what differs from the settings that were agreed to: `folder`, `template`, or an option. */
export function changesSinceAgreed(profile: Profile, agreed: SortSettings): string[] {
  const flat = ({ folder, template, options }: SortSettings): Record<string, unknown> => ({
    folder,
    template,
    ...options,
  });
  const now = flat(profile);
  const then = flat(agreed);
  // One path may be written with brackets or without.
  return Object.keys({ ...now, ...then }).filter((name) => !isSame([now[name]].flat(), [then[name]].flat()));
}

/** Takes a bare `watch = true`, as the first release wrote it and a person would, for agreement to that profile. */
export function withAgreements(settings: Settings): Settings {
  for (const profile of settings.profiles) if (profile.watch) profile.agreed ??= sortSettingsOf(profile);
  return settings;
}
