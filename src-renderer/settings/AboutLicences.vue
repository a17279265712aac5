<script setup lang="ts">
import { computed, onMounted, shallowRef } from 'vue';

import type { CoreNotice, Licence } from '../../src-preload/contract.ts';
import { call } from '../ui/api.ts';
import FoldOut from '../ui/FoldOut.vue';
import { count } from '../ui/format.ts';
import LicenceText from './LicenceText.vue';

const cores = shallowRef<CoreNotice[]>();
const shipped = shallowRef<Licence[]>([]);
onMounted(async () => ([cores.value, shipped.value] = await Promise.all([call('coreLicences'), call('licences')])));

const shown = ({ name, version, licence, source, text }: Licence): Omit<Licence, 'group' | 'version'> => ({
  name: `${name} ${version}`,
  licence,
  source,
  text,
});
const libraries = computed(() => shipped.value.filter(({ group }) => group === 'Libraries').map(shown));
const others = computed(() => shipped.value.filter(({ group }) => group !== 'Libraries').map(shown));
</script>

<template>
  <section v-if="shipped.length > 0" class="card stack" aria-label="Licences">
    <h2>Licences</h2>
    <LicenceText v-for="one in others" :key="one.name" v-bind="one" />
    <FoldOut title="Libraries" :remark="count(libraries.length, 'package')">
      <LicenceText v-for="one in libraries" :key="one.name" v-bind="one" />
    </FoldOut>
  </section>
  <section v-if="cores" class="card stack" aria-label="Emulator cores">
    <h2>Emulator cores</h2>
    <p v-if="cores.length === 0" class="muted small">This build has no cores, so games need another emulator.</p>
    <p v-else class="muted small">
      The built-in player runs these libretro cores, each the work of its own authors. EmulatorJS built them together
      with RetroArch, which is under the GNU General Public License, version 3.
    </p>
    <LicenceText
      v-for="{ id, name, licence, isNonCommercial, source, text } in cores"
      :key="id"
      v-bind="{ name, source, text }"
      :licence="isNonCommercial ? `${licence}: not for commercial use` : licence"
    />
  </section>
</template>
