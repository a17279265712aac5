<script setup lang="ts">
import { Menu } from '@lucide/vue';

defineProps<{ showsButton: boolean }>();
defineEmits<{ menu: [] }>();
</script>

<template>
  <div class="corner row">
    <slot />
    <button v-if="showsButton" class="button" tabindex="-1" @click="$emit('menu')">
      <Menu />Menu <span class="muted">F12, or Select + Start</span>
    </button>
  </div>
</template>

<style scoped>
.corner {
  position: absolute;
  top: 1.2rem;
  right: 1.2rem;
}
</style>
