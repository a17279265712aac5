import { defineStore } from 'pinia';
import { computed, type WritableComputedRef } from 'vue';

import type { Verb } from '../../../src-preload/contract.ts';
import { type OptionValue, useProfiles } from '../profiles.ts';
import { isKindOfRelease, OPTION_GROUPS } from './groups.ts';
import type { OptionGroup, Wording } from './wording.ts';

/** One control of "More options", bound to the current profile. */
export interface Field {
  name: string;
  group: OptionGroup;
  wording: Wording;
  type: 'switch' | 'choice' | 'list' | 'paths' | 'patterns' | 'names' | 'path' | 'text' | 'number';
  model: WritableComputedRef<OptionValue>;
  /** What a new profile has. */
  usual(): OptionValue;
}

export const isChanged = ({ model, usual }: Field): boolean => String(model.value) !== String(usual());

export function reset({ model, usual }: Field): void {
  model.value = structuredClone(usual());
}

/** The controls of "More options", and which of them the current profile uses. */
export const useFields = defineStore('option fields', () => {
  const profiles = useProfiles();

  /** Joins `noDemo` and `onlyDemo`, which exclude each other, into one choice. */
  function kindModel(kind: string): Field['model'] {
    const no = profiles.option<boolean>(`no${kind}`);
    const only = profiles.option<boolean>(`only${kind}`);
    return computed({
      get: () => (no.value ? 'no' : only.value ? 'only' : 'take'),
      set(choice) {
        no.value = choice === 'no';
        only.value = choice === 'only';
      },
    });
  }

  function controlOf(name: string): Pick<Field, 'type' | 'model' | 'usual'> {
    if (isKindOfRelease(name)) return { type: 'choice', model: kindModel(name), usual: () => 'take' };
    if (name === 'single') return { type: 'switch', model: profiles.ownRanking(), usual: () => false };
    const flag = profiles.flags[name];
    if (!flag) return { type: 'switch', model: profiles.verb(name as Verb), usual: () => false };
    return { type: flag.type, model: profiles.option(name), usual: () => profiles.usualValue(name) };
  }

  const fields: Field[] = OPTION_GROUPS.flatMap((group) =>
    Object.entries(group.options).map(([name, wording]) => ({ name, group, wording, ...controlOf(name) })),
  );
  // Behind a computed, Pinia leaves the fields' own refs as they are.
  const all = computed(() => fields);
  const changed = computed(() => fields.filter(isChanged));

  const hasEffect = ({ wording }: Field): boolean => wording.needs?.isMet(profiles.current.options) ?? true;

  return { all, changed, hasEffect };
});
