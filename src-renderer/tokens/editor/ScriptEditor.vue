<script setup lang="ts">
import { CircleAlert, Eraser, Plus } from '@lucide/vue';
import { computed, ref, useId } from 'vue';

import BusyState from '../../ui/BusyState.vue';
import GameChooser from '../GameChooser.vue';
import SizeMeter from '../writing/SizeMeter.vue';
import CommandPalette from './CommandPalette.vue';
import { useDryRun } from './dry-run.ts';
import DryRunSteps from './DryRunSteps.vue';
import ScriptField from './ScriptField.vue';

/** In a dialog, which is a card already, its parts are not. */
defineProps<{ isInDialog?: boolean }>();
defineEmits<{ submit: [] }>();
const script = defineModel<string>({ required: true });

const problemId = useId();
const isChoosing = ref(false);
const dryRun = useDryRun(() => script.value);
const isCurrent = computed(() => dryRun.value?.script === script.value);
const problem = computed(() => dryRun.failure || dryRun.value?.problem?.message);

function append(command: string): void {
  const before = script.value.trimEnd();
  script.value = before === '' || before.endsWith('||') ? before + command : `${before}||${command}`;
}
</script>

<template>
  <div class="editor grow" :class="{ bare: isInDialog }">
    <div class="stack scroll">
      <div class="stack" :class="{ card: !isInDialog }">
        <slot name="above" />
        <ScriptField
          v-model="script"
          :fault="isCurrent ? dryRun.value?.problem : undefined"
          :described-by="problemId"
          @submit="$emit('submit')"
        />
        <div class="row wrap">
          <button class="button" @click="isChoosing = true"><Plus />Add a game…</button>
          <button class="button quiet" :disabled="script === ''" @click="script = ''"><Eraser />Clear</button>
          <span class="grow" />
          <slot name="actions" />
        </div>
        <SizeMeter v-if="!isInDialog" :script="script" />
        <p v-show="problem" :id="problemId" class="callout problem" role="status">
          <CircleAlert class="bad" /><span class="message clamp">{{ problem }}</span>
        </p>
      </div>
      <section
        class="stack grow would"
        :class="{ card: !isInDialog }"
        aria-label="DryRun"
        :aria-busy="!isCurrent && !dryRun.failure"
      >
        <h2>This would…</h2>
        <p v-if="dryRun.failure" class="muted">That cannot be told.</p>
        <BusyState v-else-if="!dryRun.value" text="Checking…" />
        <div v-else-if="dryRun.value.script.trim() === ''" class="muted guide">
          <p>do nothing yet. Add a game, choose a command from the list, or type.</p>
          <dl class="small">
            <dt><code>@SNES/Title</code></dt>
            <dd>starts a game by its title, on any device</dd>
            <dt><code>**name:argument</code></dt>
            <dd>is a command</dd>
            <dt><code>||</code></dt>
            <dd>goes between two commands</dd>
          </dl>
        </div>
        <p v-else-if="dryRun.value.steps.length === 0 && !problem" class="muted">
          change nothing on the screen just now.
        </p>
        <div v-else class="scroll grow" role="group" aria-label="Steps" tabindex="0">
          <DryRunSteps :preview="dryRun.value" />
        </div>
      </section>
      <slot name="below" />
    </div>
    <CommandPalette :class="{ card: !isInDialog }" @insert="append" />
    <GameChooser v-if="isChoosing" @choose="append($event.script)" @close="isChoosing = false" />
  </div>
</template>

<style scoped>
.editor {
  --cover-width: 8.6rem;
  display: grid;
  grid-template: 100% / 1fr min(24rem, 33%);
  gap: 0.75rem;
}
.bare {
  --cover-width: 5.6rem;
  gap: 1.6rem;
}
.would {
  min-height: 8rem;
  overflow: hidden;
}
.bare .would {
  margin: -0.4rem -0.4rem 0;
  padding: 0.4rem;
}
.would[aria-busy='true'] > :not(h2) {
  opacity: 0.5;
  transition: opacity 0.2s 0.4s;
}
.would .scroll {
  border-radius: var(--radius);
  outline-offset: -0.16rem;
}
.message {
  -webkit-line-clamp: 4;
}
dl {
  display: grid;
  grid-template-columns: auto 1fr;
  gap: 0.3rem 1.2rem;
  margin-top: 0.9rem;
}
dt {
  color: var(--accent);
  font-size: 1rem;
}
</style>
