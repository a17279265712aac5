<script setup lang="ts">
import { CircleAlert, FolderPlus } from '@lucide/vue';
import { computed, onBeforeUnmount, ref, shallowRef } from 'vue';

import type { InboxPreview, Profile } from '../../src-preload/contract.ts';
import PreviewResult from '../sort/PreviewResult.vue';
import { useProfiles } from '../sort/profiles.ts';
import { call, isCancelled } from '../ui/api.ts';
import { useApp } from '../ui/app.ts';
import EmptyState from '../ui/EmptyState.vue';
import { count } from '../ui/format.ts';
import JobProgress from '../jobs/JobProgress.vue';
import { useJob } from '../jobs/jobs.ts';
import ModalDialog from '../ui/ModalDialog.vue';

const emit = defineEmits<{ close: [] }>();

const app = useApp();
const profiles = useProfiles();
/** The agreement is to what was previewed, whatever happens to the profile meanwhile. */
const profile: Profile = JSON.parse(JSON.stringify(profiles.current));
const answer = shallowRef<InboxPreview>();
const failure = ref('');
const job = useJob(['previewInbox']);

call('previewInbox', profile).then(
  (previewed) => (answer.value = previewed),
  (error: Error) => (isCancelled(error) ? emit('close') : (failure.value = error.message)),
);
onBeforeUnmount(() => {
  if (job.value) void call('cancelJob', job.value.id);
});

const verbs = [profile.options.verbs].flat();
const verb = verbs.includes('move') ? 'moved' : verbs.includes('link') ? 'linked' : 'copied';
const cleaning = verbs.includes('clean') ? ' Clean also sets aside what does not belong there.' : '';
const text = `What you see here is done now. From then on, new files are ${verb} to ${profile.folder} without a preview.${cleaning} Each run can be undone.`;
const hasWork = computed(() => !!answer.value?.preview.totals.operations);
const sweeps = computed(() => answer.value?.preview.sweeps ?? []);

function agree(): void {
  const { folder, template, options } = profile;
  call('acceptInbox', profile).catch(app.complain);
  profiles.current.agreed = { folder, template, options };
  profiles.current.watch = true;
  emit('close');
}
</script>

<template>
  <ModalDialog :title="`Watch the ROM folders of ${profile.name}?`" :text vast @close="emit('close')">
    <EmptyState v-if="failure" :icon="CircleAlert" title="It cannot be watched" :text="failure" is-problem />
    <template v-else-if="answer">
      <p v-if="answer.isNewDestination" class="callout">
        <FolderPlus />{{ answer.preview.root }} does not exist yet, and will be made.
      </p>
      <p v-for="{ folder, taken, total } in sweeps" :key="folder" class="callout problem" role="alert">
        <CircleAlert class="bad" />Clean takes {{ taken }} of the {{ count(total, 'file') }} in {{ folder }}.
      </p>
      <PreviewResult :preview="answer.preview" />
    </template>
    <div v-else class="grow waiting"><JobProgress :job /></div>
    <footer class="row">
      <button class="button" data-first @click="emit('close')">Not now</button>
      <button
        class="button"
        :class="sweeps.length > 0 ? 'danger' : 'primary'"
        :disabled="!answer || answer.preview.obstacles.length > 0"
        @click="agree"
      >
        {{ hasWork ? 'Sort and watch' : 'Watch' }}
      </button>
    </footer>
  </ModalDialog>
</template>

<style scoped>
.waiting {
  display: grid;
  align-content: center;
  padding-inline: 20%;
}
</style>
