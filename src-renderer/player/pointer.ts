import { onScopeDispose, type Ref, ref } from 'vue';

const POINTER_MS = 3000;

/** The pointer and the menu's button show as a game starts, and while the mouse moves. */
export function usePointer(): { showsPointer: Ref<boolean>; showPointer(): void } {
  const showsPointer = ref(false);
  let timer = 0;
  onScopeDispose(() => clearTimeout(timer));
  return {
    showsPointer,
    showPointer() {
      showsPointer.value = true;
      clearTimeout(timer);
      timer = window.setTimeout(() => (showsPointer.value = false), POINTER_MS);
    },
  };
}
