<script setup lang="ts">
import type { Component } from 'vue';

/** A button that shows only an icon. `label` names it for a screen reader, and as a tooltip unless it has a `title`. */
defineProps<{ icon: Component; label: string }>();
</script>

<template>
  <button class="button quiet icon" :aria-label="label" :title="label"><component :is="icon" /></button>
</template>
