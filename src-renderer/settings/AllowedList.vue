<script setup lang="ts">
import { Plus } from '@lucide/vue';
import { computed, ref } from 'vue';

import type { Permission } from '../../src-preload/contract.ts';
import { call } from '../ui/api.ts';
import { useAttempts } from '../ui/attempt.ts';
import PathList from '../ui/PathList.vue';

const { kind, all } = defineProps<{ kind: Permission['kind']; all: Permission[] }>();
const emit = defineEmits<{ changed: [] }>();

const WORDS = {
  host: { title: 'Hosts that they may contact', example: 'nas.local, or nas.local:8080' },
  program: { title: 'Programs that they may run, with any arguments', example: 'Its name, or its full path' },
};

const typed = ref('');
const { failure, attempt } = useAttempts();
const names = computed(() => all.filter((one) => one.kind === kind).map(({ name }) => name));

async function add(): Promise<void> {
  if (typed.value === '') return;
  await attempt(async () => {
    await call('allow', { kind, name: typed.value });
    typed.value = '';
    emit('changed');
  });
}

const remove = (name: string): Promise<void> => call('forbid', { kind, name }).finally(() => emit('changed'));
</script>

<template>
  <div class="stack list" role="group" :aria-label="`Allowed ${kind}s`">
    <span class="label">{{ WORDS[kind].title }}</span>
    <PathList :paths="names" @remove="remove" />
    <p v-if="names.length === 0" class="muted none dashed">None yet</p>
    <div class="row">
      <input
        v-model.trim="typed"
        class="input"
        :aria-label="`A ${kind} to allow`"
        :placeholder="WORDS[kind].example"
        :aria-invalid="!!failure"
        @input="failure = ''"
        @keydown.enter="add"
      />
      <button class="button" :disabled="typed === ''" @click="add"><Plus />Allow</button>
    </div>
    <p v-if="failure" class="callout problem" role="alert">{{ failure }}</p>
  </div>
</template>

<style scoped>
.list {
  gap: 0.5rem;
}
.label {
  margin: 0;
}
.none {
  padding: 0.36rem 0.75rem;
}
</style>
