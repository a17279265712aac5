import { type ShallowRef, shallowRef, watch } from 'vue';

import type { SlotInfo } from '../../src-preload/contract.ts';
import { ALL_SLOTS, slotId } from './slots.ts';

/** The addresses of the slots' pictures, by menu item. */
export function useThumbnails(source: () => SlotInfo[]): ShallowRef<Record<string, string | undefined>> {
  const thumbnails = shallowRef<Record<string, string | undefined>>({});
  watch(source, (slots, _, onCleanup) => {
    const addresses = ALL_SLOTS.map((slot) => {
      const bytes = slots.find((each) => each.slot === slot)?.picture as Uint8Array<ArrayBuffer> | undefined;
      return [slotId(slot), bytes && URL.createObjectURL(new Blob([bytes], { type: 'image/png' }))] as const;
    });
    thumbnails.value = Object.fromEntries(addresses);
    onCleanup(() => addresses.forEach(([, address]) => address && URL.revokeObjectURL(address)));
  });
  return thumbnails;
}
