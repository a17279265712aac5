<script setup lang="ts">
import { RotateCcw } from '@lucide/vue';
import { computed, type Ref } from 'vue';

import { useApp } from '../../ui/app.ts';
import ChoiceChips from '../../ui/ChoiceChips.vue';
import IconButton from '../../ui/IconButton.vue';
import ManyChips from '../../ui/ManyChips.vue';
import ToggleSwitch from '../../ui/ToggleSwitch.vue';
import { type Field, isChanged, reset, useFields } from './fields.ts';
import TypedOption from './TypedOption.vue';

const { field } = defineProps<{ field: Field }>();

const fields = useFields();
const { name, type, wording } = field;
const isOn = field.model as Ref<boolean>;
const choice = field.model as Ref<string>;
const items = field.model as Ref<string[]>;
const choices = Object.entries(wording.choices ?? {});
const chips =
  name === 'filterLanguage'
    ? useApp().facts.languages.toSorted((a, b) => a.name.localeCompare(b.name))
    : choices.map(([code, text]) => ({ code, name: text }));
const isMarked = computed(() => isChanged(field));
</script>

<template>
  <div class="option" :class="{ changed: isMarked }">
    <div>
      <ToggleSwitch v-if="type === 'switch'" v-model="isOn" :label="wording.label" :hint="wording.hint" />
      <template v-else>
        <div class="control">
          <div class="words">
            {{ wording.label }}
            <span v-if="wording.hint" class="block muted small">{{ wording.hint }}</span>
          </div>
          <ChoiceChips v-if="type === 'choice'" v-model="choice" :label="wording.label" :choices hides-label />
          <ManyChips v-else-if="chips.length > 0" v-model="items" :label="wording.label" :choices="chips" hides-label />
          <TypedOption v-else class="typed" :class="type" :field />
        </div>
      </template>
      <p v-if="!fields.hasEffect(field)" class="small idle">
        This does not go with your other choices. {{ wording.needs!.text }}
      </p>
    </div>
    <IconButton
      v-if="isMarked"
      :icon="RotateCcw"
      :label="`Reset: ${wording.label}`"
      title="Reset"
      @click="reset(field)"
    />
  </div>
</template>

<style scoped>
.option {
  display: grid;
  grid-template-columns: 1fr 2rem;
  align-items: center;
  gap: 0.6rem;
  min-height: 3.1rem;
  padding: 0.55rem 0 0.55rem 0.8rem;
  border-left: 0.16rem solid transparent;
}
.toggle {
  width: 100%;
}
.changed {
  border-left-color: var(--accent);
}
.control {
  display: flex;
  flex-wrap: wrap;
  align-items: center;
  justify-content: space-between;
  gap: 0.4rem 1rem;
}
.words {
  flex: 1 1 19rem;
}
.typed {
  flex-basis: 100%;
}
.typed.number {
  flex-basis: 8rem;
}
.idle {
  margin-top: 0.2rem;
  color: var(--accent);
}
</style>
