<script setup lang="ts">
import { X } from '@lucide/vue';

import { useApp } from '../../ui/app.ts';
import { choosePaths } from '../../ui/choose.ts';
import IconButton from '../../ui/IconButton.vue';
import ModalDialog from '../../ui/ModalDialog.vue';
import PathText from '../../ui/PathText.vue';

defineEmits<{ close: [] }>();

const PARTITIONS = (['sysmmc', 'emummc'] as const).flatMap((mmc) =>
  (['system', 'user'] as const).map((part) => ({ mmc, part, name: `${mmc} ${part}`.toUpperCase() })),
);

const app = useApp();

async function choose({ mmc, part, name }: (typeof PARTITIONS)[number]): Promise<void> {
  const [folder] = await choosePaths('folder', `Choose the folder for ${name}`);
  if (folder) app.settings.cardScripts[mmc][part] = folder;
}
</script>

<template>
  <ModalDialog
    title="MMC folders"
    text="A script can mount one of these folders as emmc:/, and change what is in it. Most scripts need none."
    wide
    @close="$emit('close')"
  >
    <div v-for="one in PARTITIONS" :key="one.name" class="row">
      <b class="name">{{ one.name }}</b>
      <template v-if="app.settings.cardScripts[one.mmc][one.part]">
        <PathText class="grow" :path="app.settings.cardScripts[one.mmc][one.part]" />
        <IconButton :icon="X" :label="`Forget ${one.name}`" @click="app.settings.cardScripts[one.mmc][one.part] = ''" />
      </template>
      <span v-else class="grow muted">Not set</span>
      <button class="button" :aria-label="`Choose ${one.name}`" @click="choose(one)">Choose…</button>
    </div>
    <footer class="row"><button class="button primary" @click="$emit('close')">Done</button></footer>
  </ModalDialog>
</template>

<style scoped>
.name {
  flex: none;
  width: 11rem;
}
</style>
