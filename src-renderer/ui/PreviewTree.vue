<script setup lang="ts" generic="T">
import { ChevronRight, Folder } from '@lucide/vue';
import { computed } from 'vue';

import ClippedName from './ClippedName.vue';
import { bytes, count } from './format.ts';
import type { TreeView } from './preview-view.ts';
import { type Branch, type Leaf, visibleRows } from './tree.ts';
import VirtualRows from './VirtualRows.vue';

const props = defineProps<{
  root: Branch<T>;
  label: string;
  /** Every branch is open until the user closes it. */
  startsOpen?: boolean;
}>();
const view = defineModel<TreeView>('view', { required: true });
defineSlots<{ action(props: { leaf: Leaf<T> }): unknown }>();

function isOpen(branch: Branch<T>): boolean {
  return view.value.opened.get(branch.key) ?? props.startsOpen;
}

// A lone branch is recorded as open, so that it stays so when the next preview gives it a neighbour.
const [first, second] = props.root.branches;
if (first && !second && props.root.leaves.length === 0 && !view.value.opened.has(first.key))
  view.value.opened.set(first.key, true);

const rows = computed(() => visibleRows(props.root, isOpen));
</script>

<template>
  <VirtualRows v-slot="{ index }" v-model:scroll-top="view.scrollTop" :count="rows.length" :height="2.9" :label>
    <template v-for="row in [rows[index]!]" :key="'branch' in row ? row.branch.key : row.leaf.name">
      <button
        v-if="'branch' in row"
        class="branch ring-inside row"
        :style="{ '--depth': row.depth }"
        :aria-expanded="isOpen(row.branch)"
        @click="view.opened.set(row.branch.key, !isOpen(row.branch))"
      >
        <ChevronRight class="muted" :class="{ open: isOpen(row.branch) }" />
        <Folder class="accent" />
        <span class="grow clip">{{ row.branch.name }}</span>
        <span class="muted small figures">{{ count(row.branch.files, 'file') }}</span>
        <span class="muted small figures size">{{ bytes(row.branch.size) }}</span>
      </button>
      <div
        v-else
        class="branch ring-inside leaf"
        tabindex="0"
        :style="{ '--depth': row.depth }"
        :title="[row.leaf.name, row.leaf.detail, row.leaf.path].join('\n').trim()"
      >
        <div class="row">
          <ClippedName class="grow" :text="row.leaf.name" />
          <slot name="action" :leaf="row.leaf" />
          <span v-if="row.leaf.tag" class="tag" :class="{ bad: row.leaf.isTagAlarming }">{{ row.leaf.tag }}</span>
          <span class="muted small figures size">{{ bytes(row.leaf.size) }}</span>
        </div>
        <div v-if="row.leaf.detail" class="clip muted detail">{{ row.leaf.detail }}</div>
      </div>
    </template>
  </VirtualRows>
</template>

<style scoped>
.branch {
  width: 100%;
  height: 100%;
  padding: 0 0.6rem 0 calc(0.3rem + var(--depth) * 1.3rem);
}
button.branch:hover {
  background: var(--raised);
}
.leaf {
  align-content: center;
  padding-left: calc(0.65rem + var(--depth) * 1.3rem);
  font-size: 0.93rem;
  line-height: 1.25;
}
.open {
  rotate: 90deg;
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
