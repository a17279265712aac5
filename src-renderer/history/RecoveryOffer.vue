<script setup lang="ts">
import { computed, reactive } from 'vue';

import { call } from '../ui/api.ts';
import { useApp } from '../ui/app.ts';
import ModalDialog from '../ui/ModalDialog.vue';
import ProblemList from '../ui/ProblemList.vue';
import { useRuns } from './runs.ts';

const app = useApp();
const runs = useRuns();
const answered = reactive(new Set<number>());
const run = computed(() => runs.all?.find(({ id, state }) => state.endsWith('interrupted') && !answered.has(id)));

async function answer(action?: 'undo' | 'resume' | 'dismiss'): Promise<void> {
  const { id } = run.value!;
  answered.add(id);
  if (action === 'dismiss') return call('dismiss', id);
  if (!action) return;
  app.screen = 'history';
  await runs[action](id);
}
</script>

<template>
  <ModalDialog
    v-if="run"
    :title="`${run.state !== 'interrupted' ? 'An undo' : run.drive ? 'A run' : 'A sort'} was interrupted`"
    :text="`${run.title}\n\nNothing is lost. What would you like to do?`"
    @close="answer()"
  >
    <footer class="row">
      <button class="button quiet" @click="answer('dismiss')">Leave it as it is</button>
      <button class="button" @click="answer('undo')">
        {{ run.state === 'interrupted' ? 'Undo it' : 'Finish the undo' }}
      </button>
      <button
        v-if="run.state === 'interrupted' && !run.isOpen"
        class="button primary"
        data-first
        @click="answer('resume')"
      >
        Finish it
      </button>
    </footer>
  </ModalDialog>
  <ModalDialog
    v-else-if="runs.details"
    :title="runs.details.title"
    :text="runs.details.text"
    wide
    @close="runs.details = undefined"
  >
    <ProblemList :lines="runs.details.lines" />
    <footer class="row"><button class="button primary" @click="runs.details = undefined">Close</button></footer>
  </ModalDialog>
</template>
