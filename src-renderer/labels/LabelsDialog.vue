<script lang="ts">
import type { LabelOptions } from '../../src-preload/contract.ts';

let lastOptions: LabelOptions | undefined;
</script>

<script setup lang="ts">
import { ChevronLeft, ChevronRight, FileDown, LoaderCircle, Printer, Tags } from '@lucide/vue';
import { computed, onUnmounted, reactive, ref, watch } from 'vue';

import { MAX_LABELS } from '../../src-preload/labels.ts';
import { device } from '../input/index.ts';
import { call } from '../ui/api.ts';
import { useApp } from '../ui/app.ts';
import { asyncValue } from '../ui/async-value.ts';
import LoadingState from '../ui/LoadingState.vue';
import ChoiceChips from '../ui/ChoiceChips.vue';
import { choosePaths } from '../ui/choose.ts';
import EmptyState from '../ui/EmptyState.vue';
import { count, number } from '../ui/format.ts';
import ModalDialog from '../ui/ModalDialog.vue';
import ToggleSwitch from '../ui/ToggleSwitch.vue';
import { isTooLong, MAX_CODE_BYTES } from './code.ts';
import { labelFor, type LabelItem } from './describe.ts';
import { pagesOf } from './sheet.ts';
import SheetPreview from './SheetPreview.vue';

const { items } = defineProps<{ items: LabelItem[] }>();
const emit = defineEmits<{ close: [] }>();

const PAPER_CHOICES = [
  ['A4', 'A4'],
  ['Letter', 'Letter'],
] as const;

const app = useApp();
const options = reactive<LabelOptions>(lastOptions ?? { paper: 'A4', withCodes: true, withCutMarks: true });
const labels = asyncValue(async () => {
  if (!lastOptions) options.paper = await call('usualPaper');
  lastOptions = options;
  return Promise.all(items.slice(0, MAX_LABELS).map(labelFor));
});
// By content, since a caller may make its list anew each time that it is drawn.
watch(() => JSON.stringify(items), labels.refresh, { immediate: true });

const pages = computed(() => pagesOf(labels.value ?? [], options.paper));
const page = ref(0);
watch(pages, ({ length }) => (page.value = Math.max(0, Math.min(page.value, length - 1))));
const turn = (by: number): number => (page.value = (page.value + by + pages.value.length) % pages.value.length);
const tooLong = computed(() => labels.value?.filter(({ script }) => options.withCodes && isTooLong(script)) ?? []);

const isSaving = ref(false);
const failure = ref('');
/** Saving goes on when the dialog is closed, and a failure must still be told. */
let isClosed = false;
onUnmounted(() => (isClosed = true));

async function save(): Promise<void> {
  if (isSaving.value) return;
  const isPad = device.value === 'pad';
  const [folder] = isPad ? await choosePaths('folder', 'Choose a folder for the labels') : [];
  if (isPad && !folder) return;
  isSaving.value = true;
  failure.value = '';
  try {
    if (labels.isBusy) await labels.refresh();
    const file = await call('saveLabels', { ...options, labels: labels.value ?? [], folder });
    if (!file) return;
    app.notify(`Wrote ${file}. Print it at 100%.`);
    emit('close');
  } catch (error) {
    if (isClosed) app.complain(error);
    else failure.value = (error as Error).message;
  } finally {
    isSaving.value = false;
  }
}
</script>

<template>
  <ModalDialog :title="items.length === 1 ? 'Print a label' : 'Print labels'" vast @close="emit('close')">
    <div class="layout grow">
      <div class="table inset stack">
        <EmptyState v-if="items.length === 0" :icon="Tags" title="Nothing to label" text="Choose some games first." />
        <SheetPreview v-else-if="pages[page]" class="grow" :labels="pages[page]!" :options="options" />
        <LoadingState v-else :source="labels" what="the games" />
      </div>
      <div class="stack">
        <div class="scroll stack grow choices">
          <p v-if="pages.length > 0">
            <span class="total">{{ count(labels.value!.length, 'label') }} on {{ count(pages.length, 'page') }}</span>
            <span class="muted small">85.6 × 54 mm, the size of an NFC card</span>
          </p>
          <div v-if="pages.length > 1" class="row">
            <button class="button icon" aria-label="Previous page" @click="turn(-1)"><ChevronLeft /></button>
            <button class="button icon" aria-label="Next page" @click="turn(1)"><ChevronRight /></button>
            <span class="figures muted" aria-live="polite">Page {{ page + 1 }} of {{ pages.length }}</span>
          </div>
          <ChoiceChips v-model="options.paper" label="Paper" :choices="PAPER_CHOICES" />
          <ToggleSwitch v-model="options.withCodes" label="QR code" hint="The script, for a scanner or a phone" />
          <ToggleSwitch v-model="options.withCutMarks" label="Cut marks" hint="Guides for a ruler, in the margins" />
          <p v-if="items.length > MAX_LABELS" class="callout small" role="status">
            A PDF holds up to {{ MAX_LABELS }} labels, so these are the first of your {{ number(items.length) }}. Print
            the rest separately.
          </p>
          <div v-if="tooLong.length > 0" class="callout small" role="status">
            <div>
              {{ tooLong.length === 1 ? 'One label gets' : `${tooLong.length} labels get` }} no QR code: a script over
              {{ MAX_CODE_BYTES }} bytes would make it too fine to scan.
              <p class="clip muted">{{ tooLong.map(({ title }) => title).join(', ') }}</p>
            </div>
          </div>
        </div>
        <p v-if="failure" class="callout problem small" role="alert">{{ failure }}</p>
        <p class="row muted small"><Printer />Print at 100%, not “Fit to page”.</p>
        <footer class="row">
          <button class="button" @click="emit('close')">Close</button>
          <button
            class="button primary grow"
            data-first
            :disabled="items.length === 0"
            :aria-busy="isSaving"
            @click="save"
          >
            <LoaderCircle v-if="isSaving" class="spinning" /><FileDown v-else />{{ isSaving ? 'Saving…' : 'Save PDF…' }}
          </button>
        </footer>
      </div>
    </div>
  </ModalDialog>
</template>

<style scoped>
.layout {
  display: grid;
  grid-template: minmax(0, 1fr) / 1fr 19rem;
  gap: 1.4rem;
}
.table {
  padding: 1rem;
}
.choices {
  gap: 1.1rem;
}
.total {
  display: block;
  font-size: 1.05rem;
  font-weight: 620;
}
footer .primary {
  flex: 1;
}
</style>
