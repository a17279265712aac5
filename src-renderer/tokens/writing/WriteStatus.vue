<script setup lang="ts">
import { Check, CircleAlert, Nfc, RotateCcw } from '@lucide/vue';
import { computed } from 'vue';

import NoReader from '../readers/NoReader.vue';
import { useReaders } from '../readers/readers.ts';
import TagFacts from '../readers/TagFacts.vue';
import type { Write } from './write.ts';

const { write } = defineProps<{ write: Write }>();

const readers = useReaders();
const isBad = computed(() => write.phase === 'failed' || write.phase === 'invalid');
const words = computed((): [title: string, text?: string] => {
  switch (write.phase) {
    case 'waiting':
      if (write.wasKept) return ['Hold another tag to the reader', 'That one is kept as it was.'];
      if (readers.tag) return ['Hold the next tag to the reader', 'The one that is there stays as it is.'];
      return ['Hold a tag to the reader', 'Keep it there until it has been read back.'];
    case 'asking':
      return ['Replace what this tag holds?'];
    case 'writing':
      return ['Writing…', 'Keep the tag on the reader.'];
    case 'done':
      return ['Written, and read back', `This ${write.tag!.type} is ready. Close this, and tap it to play.`];
    case 'failed':
      return ['The tag was not written', write.failure];
    default:
      return ['This script has a mistake, so it cannot be written', write.failure];
  }
});
</script>

<template>
  <NoReader
    v-if="write.phase === 'waiting' && readers.state && readers.writers.length === 0"
    class="scroll lacking"
    title="No reader that can write"
  />
  <div v-else class="phase stack" :class="[write.phase, { wrong: isBad }]">
    <div class="row say">
      <span v-if="write.phase !== 'asking'" class="badge circle">
        <component :is="isBad ? CircleAlert : write.phase === 'done' ? Check : Nfc" />
      </span>
      <div class="grow">
        <div role="status">
          <h3>{{ words[0] }}</h3>
          <p v-if="words[1]" class="muted text clamp">{{ words[1] }}</p>
        </div>
        <div
          v-if="write.phase === 'writing'"
          class="progress"
          role="progressbar"
          aria-label="Writing"
          :aria-valuenow="Math.round(write.progress * 100)"
        >
          <div :style="{ width: `${write.progress * 100}%` }" />
        </div>
        <button v-if="write.phase === 'failed'" class="button primary again" data-first @click="write.retry()">
          <RotateCcw />Try again
        </button>
      </div>
    </div>
    <template v-if="write.phase === 'asking' && write.tag">
      <TagFacts :tag="write.tag" />
      <div class="row answers">
        <button class="button primary" data-first @click="write.answer(false)">Keep</button>
        <button class="button danger" @click="write.answer(true)">Replace</button>
      </div>
    </template>
  </div>
</template>

<style scoped>
.lacking {
  flex: 1 1 auto;
  margin: 0;
}
.phase {
  --tone: var(--accent);
  --soft: var(--accent-soft);
  flex-grow: 1;
  justify-content: center;
  gap: 0.55rem;
  min-height: 11.4rem;
  padding: 0.9rem 1.2rem;
  overflow: hidden;
  border-radius: calc(var(--radius) * 1.5);
  background: radial-gradient(22rem 14rem at 4rem 50%, var(--soft), transparent) var(--page);
}
.done {
  --tone: var(--good);
  --soft: #1b3a2a;
}
.wrong {
  --tone: var(--bad);
  --soft: var(--bad-soft);
}
.asking > .facts {
  background: var(--raised);
}
.say {
  gap: 2rem;
}
.badge {
  position: relative;
  width: 4.2rem;
  margin-left: 1rem;
  background: var(--tone);
  box-shadow:
    0 0 0 0.55rem color-mix(in srgb, var(--tone) 18%, transparent),
    0 0 0 1.1rem color-mix(in srgb, var(--tone) 7%, transparent);
  color: var(--on-accent);
  font-size: 1.7rem;
}
.waiting .badge::after {
  content: '';
  position: absolute;
  inset: 0;
  border: 0.1rem solid var(--tone);
  border-radius: 50%;
  animation: ripple 1.8s ease-out infinite;
}
.done .badge {
  animation: pop 0.3s ease-out;
}
h3 {
  font-size: 1.25rem;
  font-weight: 650;
  line-height: 1.3;
}
.text {
  overflow-wrap: anywhere;
  -webkit-line-clamp: 4;
}
.again {
  margin-top: 0.6rem;
}
.answers {
  justify-content: flex-end;
}
.answers .button {
  min-width: 6rem;
}
.progress {
  margin-top: 0.7rem;
}
@media (max-height: 640px) {
  .phase {
    min-height: 0;
    padding-block: 0.6rem;
  }
}
@keyframes ripple {
  to {
    opacity: 0;
    scale: 1.9;
  }
}
@keyframes pop {
  from {
    scale: 0.6;
  }
  70% {
    scale: 1.1;
  }
}
</style>
