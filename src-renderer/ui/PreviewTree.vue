<script setup lang="ts">
import { ChevronRight, Folder } from '@lucide/vue';
import { computed, shallowRef } from 'vue';

import { bytes, count } from './format.ts';
import VirtualRows from './VirtualRows.vue';
import { type Branch, visibleRows } from './tree.ts';

const props = defineProps<{ root: Branch; label: string }>();

const top = [...props.root.children!.values()];
const open = shallowRef(new Set(top.length === 1 && top[0]!.children ? top : []));
const rows = computed(() => visibleRows(props.root, open.value));

function toggle(branch: Branch): void {
  const next = new Set(open.value);
  if (!next.delete(branch)) next.add(branch);
  open.value = next;
}
</script>

<template>
  <VirtualRows v-slot="{ index }" :count="rows.length" :height="2.75" :label="label">
    <template v-for="{ branch, depth } in [rows[index]!]" :key="branch.name">
      <button
        v-if="branch.children"
        class="branch row"
        :style="{ '--depth': depth }"
        :aria-expanded="open.has(branch)"
        @click="toggle(branch)"
      >
        <ChevronRight class="muted" :class="{ open: open.has(branch) }" />
        <Folder class="folder" />
        <span class="grow clip">{{ branch.name }}</span>
        <span class="muted small figures">{{ count(branch.files, 'file') }}</span>
        <span class="muted small figures size">{{ bytes(branch.size) }}</span>
      </button>
      <div
        v-else
        class="branch row leaf"
        tabindex="0"
        :style="{ '--depth': depth }"
        :title="[branch.name, branch.detail, branch.path].join('\n').trim()"
      >
        <div class="grow">
          <div class="clip">{{ branch.name }}</div>
          <div class="clip muted detail">{{ branch.detail }}</div>
        </div>
        <span v-if="branch.tag" class="tag" :class="{ bad: branch.tag === 'replace' }">{{ branch.tag }}</span>
        <span class="muted small figures size">{{ bytes(branch.size) }}</span>
      </div>
    </template>
  </VirtualRows>
</template>

<style scoped>
.branch {
  width: 100%;
  height: 100%;
  padding: 0 0.6rem 0 calc(0.3rem + var(--depth) * 1.3rem);
  border-radius: var(--radius);
  outline-offset: -0.16rem;
}
button.branch:hover {
  background: var(--raised);
}
.leaf {
  padding-left: calc(0.65rem + var(--depth) * 1.3rem);
  font-size: 0.93rem;
  line-height: 1.25;
}
.open {
  rotate: 90deg;
}
.folder {
  color: var(--accent);
}
.detail {
  font-size: 0.8rem;
}
.size {
  flex: none;
  width: 4.8rem;
  text-align: right;
}
.tag {
  flex: none;
  padding: 0.1rem 0.5rem;
  border-radius: 1rem;
  background: var(--raised);
  font-size: 0.78rem;
}
</style>
