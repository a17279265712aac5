<script setup lang="ts" generic="T">
import { CircleAlert, Info } from '@lucide/vue';
import { computed, reactive, useTemplateRef, watch } from 'vue';

import { useLayer } from '../input/index.ts';
import { number } from './format.ts';
import { newPreviewView, type PreviewPart, type PreviewView, searchParts, type TreeView } from './preview-view.ts';
import PreviewTree from './PreviewTree.vue';
import SearchField from './SearchField.vue';
import type { Leaf } from './tree.ts';

const MAX_REMARKS = 200;

const props = defineProps<{
  figures: [figure: string, what: string, isAlarming?: boolean][];
  obstacles: { path: string; reason: string }[];
  remarks: string[];
  parts: PreviewPart<T>[];
  /** What to say when every part is empty. */
  nothing: string;
  /** Given by a caller that keeps the user's place for longer than this component lives. */
  keptView?: PreviewView;
}>();
defineSlots<{ facts(): unknown; tools(): unknown; action(props: { leaf: Leaf<T> }): unknown }>();

const view = reactive(props.keptView ?? newPreviewView());
const searchField = useTemplateRef('searchField');

const filled = computed(() => props.parts.filter(({ root }) => root.files > 0));
const query = computed(() => view.search.trim());
const tabs = computed(() => searchParts(filled.value, query.value));
/** The tab that the user chose, unless it has nothing to show. */
const tab = computed(() => {
  const candidates = tabs.value.filter(({ root }) => root.files > 0);
  return candidates.find(({ name }) => name === view.tab) ?? candidates[0];
});
watch(query, () => view.results.clear());

function treeViewOf(name: string): TreeView {
  const views = query.value ? view.results : view.trees;
  if (!views.has(name)) views.set(name, { opened: new Map(), scrollTop: 0 });
  return views.get(name)!;
}

useLayer({
  handle(action) {
    if (action === 'search' && searchField.value) searchField.value.start();
    else if (action === 'back' && view.search) view.search = '';
    else return false;
    return true;
  },
  hints: () => ({ ...(searchField.value && { search: 'Search' }), ...(view.search && { back: 'Clear search' }) }),
});
</script>

<template>
  <div>
    <ul class="row wrap totals" aria-label="Totals">
      <li v-for="[figure, what, isAlarming] in figures" :key="what">
        <b class="figures" :class="{ bad: isAlarming }">{{ figure }}</b> <span class="muted small">{{ what }}</span>
      </li>
    </ul>
    <slot name="facts" />
  </div>
  <p v-for="{ path, reason } in obstacles" :key="path" class="callout problem" role="alert">
    <CircleAlert class="bad" />{{ path }}: {{ reason }}.
  </p>
  <div v-if="remarks.length > 0" class="callout small remarks" tabindex="0" role="note">
    <Info />
    <ul>
      <li v-for="(remark, at) in remarks.slice(0, MAX_REMARKS)" :key="at">{{ remark }}</li>
      <li v-if="remarks.length > MAX_REMARKS">… and {{ number(remarks.length - MAX_REMARKS) }} more</li>
    </ul>
  </div>
  <template v-if="filled.length > 0">
    <div class="row">
      <SearchField ref="searchField" v-model="view.search" class="grow" label="Search by game or file name" />
      <slot name="tools" />
    </div>
    <div class="row wrap" role="group" aria-label="Parts of the preview">
      <button
        v-for="{ name, root } in tabs"
        :key="name"
        class="chip"
        :aria-pressed="name === tab?.name"
        :disabled="root.files === 0"
        @click="view.tab = name"
      >
        {{ name }} <span class="figures">{{ number(root.files) }}</span>
      </button>
    </div>
  </template>
  <PreviewTree
    v-if="tab"
    :key="`${tab.name} ${query}`"
    :view="treeViewOf(tab.name)"
    :root="tab.root"
    :label="tab.name"
    :starts-open="!!query"
  >
    <template #action="{ leaf }"><slot name="action" :leaf /></template>
  </PreviewTree>
  <p v-else class="muted grow nothing" role="status">
    {{ filled.length > 0 ? `No game or file in this preview matches “${query}”.` : nothing }}
  </p>
</template>

<style scoped>
.totals {
  gap: 0.4rem 1.7rem;
}
.totals b {
  display: block;
  font-size: 1.4rem;
  font-weight: 650;
  line-height: 1.15;
}
.remarks {
  align-items: flex-start;
  max-height: 5.5rem;
  overflow-y: auto;
}
.nothing {
  align-content: center;
  text-align: center;
  overflow-wrap: anywhere;
}
</style>
