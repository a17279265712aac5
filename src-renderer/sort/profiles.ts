import { defineStore } from 'pinia';
import { computed, ref, watch, type WritableComputedRef } from 'vue';

import type { Flag, Profile, ProfileFacts, Verb } from '../../src-preload/contract.ts';
import { call } from '../ui/api.ts';
import { useApp } from '../ui/app.ts';

export type OptionValue = Profile['options'][string];

const FIRST_PROFILE: Profile = {
  name: 'My games',
  folder: '',
  template: '{mister}',
  watch: false,
  options: {
    verbs: ['copy', 'extract'],
    inputFolders: 'ignore',
    onePerTitle: true,
    preferRegion: ['USA', 'WORLD', 'EUR', 'JPN'],
    arcadeSets: 'zipped',
  },
};

/** What ranking versions by one's own rules (`single`) starts from. Profiles from before `onePerTitle` have these. */
const OWN_RANKING: Profile['options'] = {
  preferOwned: true,
  preferGood: true,
  preferRevision: 'newer',
  preferRetail: true,
};

/** The named sets of sort options, and the one being edited. Each change is saved at once. */
export const useProfiles = defineStore('profiles', () => {
  const app = useApp();
  const flags: Record<string, Flag> = Object.assign({}, ...Object.values(app.facts.flagGroups));
  const all = computed(() => app.settings.profiles);
  if (all.value.length === 0) all.value.push(structuredClone(FIRST_PROFILE));
  const current = computed(() => all.value.find(({ name }) => name === app.settings.profile) ?? all.value[0]!);

  const facts = ref<ProfileFacts>({ command: '' });
  watch(current, async (profile) => (facts.value = await call('describeProfile', profile)), {
    deep: true,
    immediate: true,
  });

  /** A profile stores only what differs from the defaults. */
  function option<T extends OptionValue>(name: string): WritableComputedRef<T> {
    const initial = (flags[name]?.initial ?? []) as T;
    return computed({
      get() {
        const value = current.value.options[name] ?? initial;
        // A person editing the file may well write one path without brackets.
        return (Array.isArray(initial) ? [value].flat() : value) as T;
      },
      set(value) {
        if (String(value) === String(initial)) Reflect.deleteProperty(current.value.options, name);
        else current.value.options[name] = value;
      },
    });
  }

  const verbs = option<Verb[]>('verbs');

  /** Of verbs that exclude each other, the one that is on; '' for none. */
  function verbAmong<V extends Verb>(...rivals: V[]): WritableComputedRef<V | ''> {
    return computed({
      get: () => rivals.find((verb) => verbs.value.includes(verb)) ?? '',
      set(chosen) {
        const next = [...verbs.value.filter((verb) => !rivals.includes(verb as V)), ...(chosen ? [chosen] : [])];
        verbs.value = next.filter((verb) => !next.includes('link') || (verb !== 'extract' && verb !== 'zip'));
        if (chosen === 'link') option<boolean>('convertToChd').value = false;
      },
    });
  }

  function verb(name: Verb): WritableComputedRef<boolean> {
    const state = verbAmong(name);
    return computed({ get: () => state.value !== '', set: (isOn) => (state.value = isOn ? name : '') });
  }

  /** The value that an option has in a new profile. */
  function usualValue(name: string): OptionValue {
    const ranking = current.value.options.single ? OWN_RANKING[name] : undefined;
    return ranking ?? FIRST_PROFILE.options[name] ?? (flags[name]!.initial as OptionValue);
  }

  /** Sets how one version of each game is chosen, if at all. The two rules exclude each other. */
  function chooseVersionsBy(rule: 'onePerTitle' | 'single' | undefined): void {
    option<boolean>('onePerTitle').value = rule === 'onePerTitle';
    option<boolean>('single').value = rule === 'single';
    const { options } = current.value;
    for (const [name, value] of Object.entries(OWN_RANKING)) {
      if (rule === 'single') options[name] ??= value;
      else if (options[name] === value) Reflect.deleteProperty(options, name);
    }
  }

  /** Whether versions are ranked by the profile's own rules; if not, by those of `onePerTitle`. */
  function ownRanking(): WritableComputedRef<boolean> {
    return computed({
      get: () => !!current.value.options.single,
      set: (isOn) => chooseVersionsBy(isOn ? 'single' : 'onePerTitle'),
    });
  }

  function addPaths(name: string, paths: string[]): void {
    const list = option<string[]>(name);
    list.value = [...new Set([...list.value, ...paths])];
  }

  function removePath(name: string, path: string): void {
    const list = option<string[]>(name);
    list.value = list.value.filter((other) => other !== path);
  }

  function select(name: string): void {
    app.settings.profile = name;
  }

  /** A copy is never watched: two profiles would race for one inbox. */
  function duplicate(name: string): void {
    all.value.push({ ...JSON.parse(JSON.stringify(current.value)), name, watch: false });
    select(name);
  }

  function rename(name: string): void {
    current.value.name = name;
    select(name);
  }

  function remove(): void {
    all.value.splice(all.value.indexOf(current.value), 1);
  }

  return {
    all,
    current,
    facts,
    flags,
    option,
    usualValue,
    verbAmong,
    verb,
    chooseVersionsBy,
    ownRanking,
    addPaths,
    removePath,
    select,
    duplicate,
    rename,
    remove,
  };
});
