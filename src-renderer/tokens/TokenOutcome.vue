<script setup lang="ts">
import type { TokenRecord } from '../../src-preload/contract.ts';
import ScriptText from './ScriptText.vue';

defineProps<{ record: TokenRecord }>();
</script>

<template>
  <div class="result">
    <div v-if="record.mapped" class="row">
      <span class="muted small figures mapped">Mapped to</span><ScriptText :script="record.mapped" is-one-line />
    </div>
    <p v-if="record.launched" class="muted">Started {{ record.launched }}.</p>
    <p v-if="record.problem" class="bad">{{ record.problem }}</p>
    <ul v-if="record.log.length > 0" class="echoes" aria-label="Echoed">
      <li v-for="(line, at) in record.log" :key="at">
        <code>{{ line }}</code>
      </li>
    </ul>
  </div>
</template>

<style scoped>
.result {
  overflow-wrap: anywhere;
}
.mapped {
  flex: none;
}
.echoes {
  margin-top: 0.3rem;
  padding-left: 0.7rem;
  border-left: 0.15rem solid #454c5e;
  white-space: pre-wrap;
}
</style>
