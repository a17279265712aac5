<script setup lang="ts">
import { RotateCcw } from '@lucide/vue';
import { computed, ref, shallowRef, useTemplateRef } from 'vue';

import { useApp } from '../../ui/app.ts';
import { count } from '../../ui/format.ts';
import ModalDialog from '../../ui/ModalDialog.vue';
import SearchField from '../../ui/SearchField.vue';
import { searchable, wordsTest } from '../../ui/text-search.ts';
import { useProfiles } from '../profiles.ts';
import { type Field, isChanged, reset, useFields } from './fields.ts';
import { OPTION_GROUPS, withLabels } from './groups.ts';
import OptionField from './OptionField.vue';
import type { OptionGroup } from './wording.ts';

const { startsAtChanged } = defineProps<{ startsAtChanged: boolean }>();
defineEmits<{ close: [] }>();

const MAX_NAMED = 10;
const CHANGED: OptionGroup = { title: 'Changed', text: 'What differs from a new profile.', options: {} };

const app = useApp();
const profiles = useProfiles();
const fields = useFields();
const searchField = useTemplateRef('searchField');
const search = ref('');
const group = shallowRef(startsAtChanged ? CHANGED : OPTION_GROUPS[0]!);
/** The changed options as they were when their page was opened, so that none vanishes under the pointer. */
const listedAsChanged = shallowRef(fields.changed);

/** The option's own name is searched too, for those who know it from the command line. */
function textOf({ name, wording, group: { title } }: Field): string {
  const flag = `--${name.replace(/(?<!^)[A-Z]/g, '-$&')}`;
  return searchable([wording.label, wording.hint, ...Object.values(wording.choices ?? {}), title, flag].join(' '));
}

const matches = computed(() => wordsTest(search.value));
const listed = computed(() => {
  if (matches.value) return fields.all.filter((field) => matches.value!(textOf(field)));
  return group.value === CHANGED ? listedAsChanged.value : fields.all.filter((field) => field.group === group.value);
});
/** An option with no effect is only named, unless it has been changed and may need changing back. */
const shown = computed(() => listed.value.filter((field) => fields.hasEffect(field) || isChanged(field)));
const idleByNeed = computed(() => {
  const labels = new Map<string, string[]>();
  for (const { wording } of listed.value.filter((field) => !shown.value.includes(field)))
    labels.set(wording.needs!.text, [...(labels.get(wording.needs!.text) ?? []), wording.label]);
  return labels;
});

const changedIn = (one: OptionGroup): number =>
  fields.changed.filter((field) => one === CHANGED || field.group === one).length;

function open(one: OptionGroup): void {
  search.value = '';
  group.value = one;
  listedAsChanged.value = fields.changed;
}

async function resetAll(): Promise<void> {
  const text = fields.changed
    .map(({ wording }) => wording.label)
    .slice(0, MAX_NAMED)
    .join('\n');
  const title = `Reset ${count(fields.changed.length, 'option')}?`;
  if (!(await app.confirm({ title, text: fields.changed.length > MAX_NAMED ? `${text}\n…` : text, yes: 'Reset' })))
    return;
  // Resetting one option can change what is usual for the next, so each is looked at in its turn.
  for (const field of fields.all) if (isChanged(field)) reset(field);
}
</script>

<template>
  <ModalDialog
    title="More options"
    vast
    :shortcuts="{ search: ['Search', () => searchField!.start()] }"
    @close="$emit('close')"
  >
    <template #heading>
      <div class="row">
        <span class="title grow" aria-hidden="true">More options</span>
        <SearchField ref="searchField" v-model="search" class="search" label="Search the options" />
      </div>
    </template>
    <div class="columns grow">
      <div class="scroll" role="group" aria-label="What you want to do">
        <button
          v-for="one in [CHANGED, ...OPTION_GROUPS]"
          :key="one.title"
          class="list-button row"
          :aria-pressed="one === group && !matches"
          :data-first="one === group || undefined"
          @click="open(one)"
        >
          <span class="grow clip">{{ one.title }}</span>
          <span v-if="changedIn(one) > 0" class="accent small figures">{{ changedIn(one) }}</span>
        </button>
      </div>
      <section :key="matches ? search : group.title" class="scroll" aria-label="Options" tabindex="0">
        <header class="row">
          <div class="grow">
            <h3>{{ matches ? `${count(listed.length, 'option')} found` : group.title }}</h3>
            <p v-if="!matches" class="muted small">{{ group.text }}</p>
          </div>
          <button v-if="group === CHANGED && !matches && fields.changed.length > 0" class="button" @click="resetAll">
            <RotateCcw />Reset all
          </button>
        </header>
        <OptionField v-for="field in shown" :key="field.name" :field />
        <p v-if="listed.length === 0" class="muted note">
          {{ matches ? 'Try another word, or look through the list on the left.' : 'Every option is as usual.' }}
        </p>
        <div v-if="idleByNeed.size > 0" class="muted small note idle inset" tabindex="0" role="note">
          <b>Not in use with your current choices</b>
          <div v-for="[need, labels] in idleByNeed" :key="need">
            {{ need.replace(/\.$/, ':') }}
            <ul>
              <li v-for="label in labels" :key="label">{{ label }}</li>
            </ul>
          </div>
        </div>
      </section>
    </div>
    <footer class="row">
      <span v-if="profiles.facts.problem" class="grow bad small" role="alert">
        {{ withLabels(profiles.facts.problem) }}
      </span>
      <span v-else class="grow muted small">Changes are saved in the profile “{{ profiles.current.name }}”.</span>
      <button class="button primary" @click="$emit('close')">Done</button>
    </footer>
  </ModalDialog>
</template>

<style scoped>
.title {
  font-size: 1.25rem;
  font-weight: 620;
}
.search {
  width: 19rem;
}
.columns {
  display: grid;
  grid-template: 100% / 20rem 1fr;
  gap: 1.4rem;
}
.list-button {
  padding-block: 0.38rem;
}
section {
  outline-offset: -0.16rem;
}
header {
  margin: 0 0 0.5rem 0.96rem;
}
h3 {
  font-size: 1.05rem;
  font-weight: 620;
}
.note {
  margin: 0.8rem 2.6rem 0 0.96rem;
}
.idle {
  display: grid;
  gap: 0.4rem;
  padding: 0.7rem 0.9rem;
}
.idle ul {
  padding-left: 1.1rem;
  list-style: disc;
}
</style>
