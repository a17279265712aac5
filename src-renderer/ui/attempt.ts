import { type Ref, ref } from 'vue';

interface Attempts {
  failure: Ref<string>;
  isBusy: Ref<boolean>;
  /** Runs `work` unless the last is still under way, and keeps its error's message in `failure`. */
  attempt(work: () => Promise<unknown>): Promise<void>;
}

/** Tracks a form's action, whose error is shown in the form. */
export function useAttempts(): Attempts {
  const failure = ref('');
  const isBusy = ref(false);

  async function attempt(work: () => Promise<unknown>): Promise<void> {
    if (isBusy.value) return;
    isBusy.value = true;
    failure.value = '';
    await work().catch((error: Error) => (failure.value = error.message));
    isBusy.value = false;
  }

  return { failure, isBusy, attempt };
}
