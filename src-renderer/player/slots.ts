import type { Slot, SlotInfo } from '../../src-preload/contract.ts';

export const NUMBERED_SLOTS = [1, 2, 3, 4];
export const ALL_SLOTS = ['resume', 'quick', ...NUMBERED_SLOTS] as const;

/** The id of its item in a menu. */
export const slotId = (slot: Slot): string => `slot-${slot}`;
export const slotWithId = (id: string): Slot | undefined => ALL_SLOTS.find((slot) => slotId(slot) === id);

export const isFull = (slots: SlotInfo[], slot: Slot): boolean => slots.some((each) => each.slot === slot);

/** A token or the API may fill a slot, but not replace what the user has put there. */
export function refuseRemoteOverwrite(slots: SlotInfo[], slot: Slot): void {
  if (isFull(slots, slot))
    throw new Error(`Slot ${slot} is in use. Only your own pad, keyboard or mouse can replace it.`);
}

export function needQuickState(slots: SlotInfo[], title: string): void {
  if (!isFull(slots, 'quick'))
    throw new Error(`${title} has no state in its quick slot. Save one with control:save_state.`);
}
