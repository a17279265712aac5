<script setup lang="ts">
import { useApp } from './app.ts';
import ModalDialog from './ModalDialog.vue';
import ProblemList from './ProblemList.vue';

const app = useApp();
</script>

<template>
  <ModalDialog
    v-if="app.question"
    :title="app.question.title"
    :text="app.question.text"
    :wide="!!app.question.lines?.length"
    @close="app.question.answer(false)"
  >
    <ProblemList :lines="app.question.lines ?? []" />
    <footer class="row">
      <button class="button" @click="app.question.answer(false)">{{ app.question.yes ? 'Cancel' : 'Close' }}</button>
      <button
        v-if="app.question.yes"
        class="button"
        :class="app.question.isDangerous ? 'danger' : 'primary'"
        @click="app.question.answer(true)"
      >
        {{ app.question.yes }}
      </button>
    </footer>
  </ModalDialog>
</template>
