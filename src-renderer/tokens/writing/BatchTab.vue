<script setup lang="ts">
import { Check, Layers, ListPlus, Nfc, Plus, Printer, RotateCcw, Trash2, X } from '@lucide/vue';
import { computed, ref } from 'vue';

import { useApp } from '../../ui/app.ts';
import EmptyState from '../../ui/EmptyState.vue';
import { count } from '../../ui/format.ts';
import IconButton from '../../ui/IconButton.vue';
import GameChooser from '../GameChooser.vue';
import ScriptText from '../ScriptText.vue';
import { useBatch } from './batch.ts';
import GameListChooser from './GameListChooser.vue';

const app = useApp();
const batch = useBatch();
const dialog = ref<'games' | 'list'>();
const left = computed(() => batch.items.length - batch.written.length);

async function clear(): Promise<void> {
  const question = { title: 'Empty the batch?', text: 'The tags that are written stay as they are.', yes: 'Empty it' };
  if (await app.confirm(question)) batch.items = [];
}
</script>

<template>
  <EmptyState
    v-if="batch.items.length === 0"
    :icon="Layers"
    title="Write a stack of tokens"
    text="List some games, then hold one tag after another to the reader. You can print their labels too."
  >
    <button class="button primary" @click="dialog = 'games'"><Plus />Add games…</button>
    <button class="button" @click="dialog = 'list'"><ListPlus />Add favourites, a console or a playlist…</button>
  </EmptyState>
  <section v-else class="card stack grow" aria-label="Batch">
    <div class="row wrap">
      <h2>{{ count(batch.items.length, 'token') }}</h2>
      <span class="grow muted figures">{{ batch.written.length > 0 ? `${batch.written.length} written` : '' }}</span>
      <button class="button primary" :disabled="left === 0" @click="batch.start">
        <Nfc />{{ batch.written.length > 0 && left > 0 ? 'Write the rest' : 'Start writing' }}
      </button>
      <button class="button" @click="dialog = 'games'"><Plus />Add games…</button>
      <button class="button" @click="dialog = 'list'"><ListPlus />Add a list…</button>
      <button class="button" @click="batch.print"><Printer />Print labels…</button>
      <IconButton :icon="Trash2" label="Empty the batch" @click="clear" />
    </div>
    <ol class="scroll grow" aria-label="Tokens to write">
      <li v-for="(item, at) in batch.items" :key="item.script" class="row" :class="item.state">
        <span class="place circle small figures" aria-hidden="true">
          <Check v-if="item.state === 'written'" /><template v-else>{{ at + 1 }}</template>
        </span>
        <div class="grow">
          <p class="clip">{{ item.title }}</p>
          <ScriptText class="muted small" :script="item.script" is-one-line />
        </div>
        <span v-if="item.state === 'skipped'" class="muted small">Skipped</span>
        <template v-if="item.state === 'written'">
          <span class="good small">Written</span>
          <IconButton
            :icon="RotateCcw"
            :label="`Write ${item.title} again`"
            title="Write it again"
            @click="item.state = 'waiting'"
          />
        </template>
        <IconButton :icon="X" :label="`Remove ${item.title}`" @click="batch.items.splice(at, 1)" />
      </li>
    </ol>
  </section>
  <GameChooser
    v-if="dialog === 'games'"
    many
    @choose="({ name, script }, gameId) => batch.add([{ title: name, script, gameId }])"
    @close="dialog = undefined"
  />
  <GameListChooser v-if="dialog === 'list'" @close="dialog = undefined" />
</template>

<style scoped>
h2 {
  font-size: 1.25rem;
}
li {
  padding: 0.45rem 0;
  border-top: 0.07rem solid var(--line);
}
li .script {
  font-size: 0.8rem;
}
.place {
  width: 2rem;
  margin-right: 0.4rem;
  background: var(--raised);
  color: var(--muted);
}
.written .place {
  background: var(--good);
  color: var(--on-accent);
}
</style>
