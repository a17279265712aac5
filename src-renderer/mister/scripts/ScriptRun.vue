<script setup lang="ts">
import { Minus, Plus, Power, Undo2 } from '@lucide/vue';
import { computed, nextTick, useTemplateRef, watch } from 'vue';

import type { ScriptButton } from '../../../src-preload/contract.ts';
import { describeTally, useRuns } from '../../history/runs.ts';
import { type Action, device, focus } from '../../input/index.ts';
import PadGlyph from '../../input/PadGlyph.vue';
import { useJob } from '../../jobs/jobs.ts';
import { call } from '../../ui/api.ts';
import ModalDialog from '../../ui/ModalDialog.vue';
import { useWindowEvent } from '../../ui/scoped.ts';
import { useCardScripts } from './scripts.ts';

const BUTTONS = [
  { button: 'power', name: 'Power', icon: Power, action: 'accept', pad: 'south', key: 'Enter' },
  { button: 'vol+', name: 'Volume up', icon: Plus, action: 'up', pad: 'up', key: '↑' },
  { button: 'vol-', name: 'Volume down', icon: Minus, action: 'down', pad: 'down', key: '↓' },
] as const;
const KEYS: Record<string, ScriptButton> = { '+': 'vol+', '=': 'vol+', '-': 'vol-' };
const ENDINGS = { finished: 'The script has ended.', cancelled: 'Cancelled.', stopped: 'Stopped.' };
/** A held direction repeats, and must not answer the next question too. */
const REPEAT_GAP_MS = 150;

const scripts = useCardScripts();
const runs = useRuns();
const showing = computed(() => scripts.showing!);
const output = useTemplateRef('output');
const closer = useTemplateRef('closer');
const problem = computed(() => showing.value.failure ?? showing.value.outcome?.problem);
const job = useJob(['runCardScript']);
let last = { action: '', time: 0 };

function handle(action: Action): boolean {
  const answer = BUTTONS.find((one) => one.action === action);
  if (!scripts.isRunning) return (action === 'up' || action === 'down') && scroll(action === 'up' ? -1 : 1);
  // Not left to the dialog, which a stray click beside it would close too.
  if (action === 'back') {
    leave();
    return true;
  }
  // Enter on a button that was reached with Tab means that button.
  const isOnButton = device.value === 'keys' && !!document.activeElement?.matches('button:enabled');
  if (!answer || (action === 'accept' && isOnButton)) return action === 'left' || action === 'right';
  const isRepeat = action !== 'accept' && action === last.action && performance.now() - last.time < REPEAT_GAP_MS;
  last = { action, time: performance.now() };
  if (!isRepeat) void scripts.press(answer.button);
  return true;
}

function scroll(way: number): true {
  output.value?.scrollBy({ top: (way * output.value.clientHeight) / 3 });
  return true;
}

useWindowEvent('keydown', ({ key, repeat }) => KEYS[key] && !repeat && scripts.press(KEYS[key]));

function leave(): void {
  if (!scripts.isRunning) {
    scripts.showing = undefined;
    void scripts.found.refresh();
  } else if (job.value) void call('cancelJob', job.value.id);
}

async function undo(id: number): Promise<void> {
  scripts.showing = undefined;
  await runs.undo(id);
  await scripts.found.refresh();
}

watch(
  () => [showing.value.lines.length, scripts.isRunning],
  () => output.value?.scrollTo({ top: output.value.scrollHeight }),
  { flush: 'post' },
);
watch(
  () => scripts.isRunning,
  () => nextTick(() => focus(closer.value)),
);
</script>

<template>
  <ModalDialog :title="scripts.name" :handle="handle" wide @close="scripts.isRunning || leave()">
    <div ref="output" class="scroll output inset" role="log" aria-label="Output" tabindex="0" data-first>
      <p v-for="({ text, colour }, at) in showing.lines" :key="at" :class="colour ?? 'remark'">{{ text }}</p>
    </div>
    <p v-if="problem" class="callout problem" role="alert">{{ problem }}</p>
    <footer v-if="scripts.isRunning" class="row">
      <span class="grow muted" role="status">
        <template v-if="showing.isPaused">Press a button</template>
        <template v-else-if="showing.line">Running line {{ showing.line }}…</template>
        <template v-else>Waiting for its turn…</template>
      </span>
      <button
        v-for="{ button, name, icon, pad, key } in BUTTONS"
        :key="button"
        class="button"
        :disabled="!showing.isPaused"
        @click="scripts.press(button)"
      >
        <component :is="icon" />{{ name }} <PadGlyph v-if="device === 'pad'" :button="pad" aria-hidden="true" /><kbd
          v-else
          class="muted small"
          aria-hidden="true"
          >{{ key }}</kbd
        >
      </button>
      <button class="button" :disabled="!job" @click="leave">Cancel</button>
    </footer>
    <footer v-else class="row">
      <span v-if="showing.outcome" class="grow" role="status">
        {{ ENDINGS[showing.outcome.ending] }}
        <span class="muted">{{ describeTally(showing.outcome.run.tally) }}.</span>
      </span>
      <button v-if="showing.outcome?.run.id" class="button" @click="undo(showing.outcome.run.id)"><Undo2 />Undo</button>
      <button ref="closer" class="button primary" @click="leave">Close</button>
    </footer>
  </ModalDialog>
</template>

<style scoped>
.output {
  height: 22rem;
  margin: 0;
  padding: 0.8rem 1rem;
  font-family: var(--mono);
  outline-color: var(--line);
}
.output p {
  min-height: 1lh;
  white-space: pre-wrap;
  overflow-wrap: anywhere;
}
.remark {
  color: var(--muted);
  font-size: 0.85em;
  font-style: italic;
}
.red {
  color: #ff7b72;
}
.orange {
  color: #ffa657;
}
.yellow {
  color: #f2e266;
}
.green {
  color: var(--good);
}
.blue {
  color: #79b8ff;
}
.violet {
  color: #d2a8ff;
}
</style>
