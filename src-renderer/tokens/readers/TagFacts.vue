<script setup lang="ts">
import { computed } from 'vue';

import type { TagContents } from '../../../src-preload/contract.ts';
import { number } from '../../ui/format.ts';
import ScriptText from '../ScriptText.vue';
import { useSize } from '../writing/size.ts';
import { spelledId } from './readers.ts';
import TagDisc from './TagDisc.vue';

const { tag } = defineProps<{ tag: TagContents; showsLock?: boolean }>();

const size = useSize(() => tag.text);
const facts = computed(() => {
  const used = tag.text && size.value ? `${number(size.value.bytes)} of ` : '';
  const room = tag.capacity > 0 && `${used}${number(tag.capacity)} bytes${tag.isBlank ? ' free' : ''}`;
  return [tag.type, tag.uid && `ID ${spelledId(tag.uid)}`, room].filter(Boolean).join(' · ');
});
</script>

<template>
  <div class="row facts inset">
    <TagDisc :tag="tag" />
    <div class="grow">
      <ScriptText v-if="tag.text" class="text" :script="tag.text" :title="tag.text" is-one-line />
      <p v-else-if="tag.damage" class="bad">{{ tag.damage }}</p>
      <p v-else>
        {{ tag.isBlank && tag.capacity > 0 ? 'Blank' : tag.capacity > 0 ? 'Data, but no script' : 'No text' }}
      </p>
      <p class="muted small">{{ facts }}</p>
      <p v-if="showsLock && tag.whyUnwritable" class="muted small">{{ tag.whyUnwritable }}</p>
    </div>
    <slot />
  </div>
</template>

<style scoped>
.facts {
  gap: 0.8rem;
  padding: 0.6rem 0.8rem;
  text-align: left;
  overflow-wrap: anywhere;
}
.disc {
  font-size: 2.5rem;
}
.text {
  font-size: 0.95rem;
}
</style>
