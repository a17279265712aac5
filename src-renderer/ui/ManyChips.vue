<script setup lang="ts">
import { computed, ref } from 'vue';

const props = defineProps<{
  label: string;
  choices: readonly { code: string; name: string }[];
  /** Shown before "More" is pressed. */
  common?: readonly string[];
  /** The order of choosing matters, and is shown. */
  ranked?: boolean;
  hidesLabel?: boolean;
}>();
const chosen = defineModel<string[]>({ required: true });

const showsAll = ref(!props.common);
const shown = computed(() => {
  const common = (props.common ?? []).flatMap((code) => props.choices.filter((choice) => choice.code === code));
  const rest = props.choices.filter((choice) => !common.includes(choice));
  return [...common, ...rest.filter(({ code }) => showsAll.value || chosen.value.includes(code))];
});

function toggle(code: string): void {
  chosen.value = chosen.value.includes(code) ? chosen.value.filter((other) => other !== code) : [...chosen.value, code];
}
</script>

<template>
  <div role="group" :aria-label="label">
    <span v-if="!hidesLabel" class="label" aria-hidden="true">{{ label }}</span>
    <div class="row wrap">
      <button
        v-for="{ code, name } in shown"
        :key="code"
        class="chip"
        :aria-pressed="chosen.includes(code)"
        @click="toggle(code)"
      >
        <b v-if="ranked && chosen.includes(code)">{{ chosen.indexOf(code) + 1 }}</b>
        {{ name }}
      </button>
      <button v-if="common" class="chip muted" @click="showsAll = !showsAll">{{ showsAll ? 'Fewer' : 'More…' }}</button>
    </div>
  </div>
</template>
