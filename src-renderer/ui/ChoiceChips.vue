<script setup lang="ts" generic="T extends string">
defineProps<{ label: string; choices: readonly (readonly [value: T, text: string])[]; hidesLabel?: boolean }>();
const chosen = defineModel<T>();
</script>

<template>
  <div role="group" :aria-label="label">
    <span v-if="!hidesLabel" class="label" aria-hidden="true">{{ label }}</span>
    <div class="row wrap">
      <button
        v-for="[value, text] in choices"
        :key="value"
        class="chip"
        :aria-pressed="value === chosen"
        @click="chosen = value"
      >
        {{ text }}
      </button>
      <slot />
    </div>
  </div>
</template>
