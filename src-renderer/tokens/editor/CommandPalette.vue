<script setup lang="ts">
import { computed, ref } from 'vue';

import { call } from '../../ui/api.ts';
import { asyncValue } from '../../ui/async-value.ts';
import LoadingState from '../../ui/LoadingState.vue';
import { placesWith } from '../finding.ts';
import ScriptText from '../ScriptText.vue';

const emit = defineEmits<{ insert: [example: string] }>();

const commands = asyncValue(() => call('scriptCommands'));
void commands.refresh();

const text = ref('');
const pointedAt = ref('');
const found = computed(() => {
  const all = commands.value ?? [];
  const by = (lines: string[]): number[] => placesWith(text.value, lines);
  const places = [
    ...by(all.map(({ name }) => name)),
    ...by(all.map((one) => `${one.name} ${one.summary} ${one.advanced.join(' ')}`)),
  ];
  return [...new Set(places)].map((at) => all[at]!);
});
const current = computed(() => found.value.find(({ name }) => name === pointedAt.value) ?? found.value[0]);
</script>

<template>
  <section class="stack palette" aria-label="Commands">
    <input
      v-model="text"
      class="input"
      type="search"
      aria-label="Search commands"
      placeholder="Search commands"
      @input="pointedAt = ''"
      @keydown.enter.prevent="current && emit('insert', current.example)"
    />
    <LoadingState v-if="!commands.value" :source="commands" what="the commands" />
    <div v-else-if="current" class="scroll grow">
      <button
        v-for="{ name, summary, example } in found"
        :key="name"
        class="command ring-inside"
        :class="{ current: name === current.name }"
        @focus="pointedAt = name"
        @mousemove="pointedAt = name"
        @click="emit('insert', example)"
      >
        <code>{{ name }}</code> <span class="muted small">{{ summary }}</span>
      </button>
    </div>
    <p v-else class="grow muted none">No command matches.</p>
    <div v-if="current" class="about" role="group" :aria-label="`About ${current.name}`">
      <ScriptText :script="current.example" />
      <span class="label">Advanced arguments, as in <code>?name=value</code></span>
      <ul class="row wrap">
        <li v-for="argument in current.advanced" :key="argument">
          <code>{{ argument }}</code>
        </li>
      </ul>
    </div>
  </section>
</template>

<style scoped>
.scroll {
  margin-block: -0.2rem;
}
.command {
  display: grid;
  width: 100%;
  padding: 0.4rem 0.7rem;
  line-height: 1.3;
}
.command code {
  font-size: 0.93rem;
}
.current {
  background: var(--raised);
}
.current code {
  color: var(--accent);
}
.none {
  padding: 2rem 0;
  text-align: center;
}
/* Tall enough for most, so that the list keeps still under the pointer. */
.about {
  min-height: 8.2rem;
  padding: 0.7rem 0.2rem 0;
  border-top: 0.07rem solid var(--line);
}
.label {
  margin-top: 0.45rem;
}
ul {
  gap: 0.25rem;
}
li {
  padding: 0 0.4rem;
  border-radius: 0.35rem;
  background: var(--raised);
  font-size: 0.9rem;
}
</style>
