import { shallowRef } from 'vue';

import type { PadState } from './buttons.ts';
import { isGameCovered } from './layers.ts';
import { type Mapping, readPad } from './mapping.ts';
import { Seating } from './seating.ts';
import { SpentPresses } from './spent.ts';

export interface SeatedPad {
  index: number;
  id: string;
}

const seating = new Seating();
let mappings: () => Record<string, Mapping> = () => ({});

/** The pad of each player, for showing. */
export const seated = shallowRef<(SeatedPad | undefined)[]>([]);

export function useMappings(source: typeof mappings): void {
  mappings = source;
}

/** The pads of players 1 to 6 as they are right now; undefined where a player has none. */
export function readPads(): (PadState | undefined)[] {
  const devices = navigator.getGamepads().filter((device) => device?.connected) as Gamepad[];
  const pushed = ({ axes }: Gamepad): number => axes.slice(0, 2).filter((value) => Math.abs(value) > 0.7).length;
  seating.update(
    devices.map((device) => ({
      index: device.index,
      isStandard: device.mapping === 'standard',
      pressed: device.buttons.filter(({ pressed }) => pressed).length + pushed(device),
    })),
    performance.now(),
  );
  const players = seating.seats.map((index) => devices.find((device) => device.index === index));
  if (players.some((device, at) => device?.index !== seated.value[at]?.index)) {
    seated.value = players.map((device) => device && { index: device.index, id: device.id });
  }
  return players.map((device) => device && readPad(device, mappings()[device.id]));
}

const spent = new SpentPresses();

/** The pads as a game may see them: at rest under a dialog, and without the press that closed it. */
export function readPlayers(): (PadState | undefined)[] {
  const pads = readPads();
  if (!isGameCovered()) return spent.without(pads);
  spent.spend();
  return pads.map((pad) => pad && { held: new Set(), axes: pad.axes.map(() => 0) });
}
