import * as v from 'valibot';

import type { PlayerApi } from '../../src-preload/contract.ts';
import { type BuiltinPlayer, MOST_BATTERY_BYTES } from '../launch/index.ts';
import { count, type Handlers, nothing, text } from './ipc.ts';

const bytes = (most: number): v.GenericSchema<unknown, Uint8Array> =>
  v.pipe(v.instance(Uint8Array), v.minLength(1), v.maxLength(most));
export const answer = v.object({ run: count, id: count, problem: v.optional(text), path: v.optional(text) });
export const slot = v.union([v.pipe(count, v.minValue(1), v.maxValue(99)), v.picklist(['resume', 'quick'])]);
const picture = bytes(16 * 2 ** 20);
const memory = v.optional(bytes(MOST_BATTERY_BYTES));

export function playerHandlers(player: BuiltinPlayer): Pick<Handlers, keyof PlayerApi> {
  return {
    playerGame: [nothing, () => player.cartridge()],
    playerSaveBattery: [
      v.object({ run: count, battery: v.object({ ram: memory, clock: memory }) }),
      ({ run, battery }) => player.diskOf(run).call('saveBattery', battery),
    ],
    playerSlots: [count, (run) => player.diskOf(run).call('slots', undefined)],
    playerSaveState: [
      v.object({ run: count, slot, state: bytes(64 * 2 ** 20), picture }),
      ({ run, ...saved }) => player.diskOf(run).call('saveState', saved),
    ],
    playerLoadState: [v.object({ run: count, slot }), ({ run, slot }) => player.diskOf(run).call('loadState', slot)],
    playerScreenshot: [
      v.object({ run: count, picture }),
      ({ run, picture }) => player.diskOf(run).call('screenshot', picture),
    ],
    playerOrders: [count, (run) => player.ordersOf(run)?.fetch() ?? []],
    playerAnswer: [answer, ({ run, ...given }) => player.ordersOf(run)?.answer(given)],
    playerEnded: [v.optional(count), (run) => player.end(run)],
    coreLicences: [nothing, () => player.cores()],
  };
}
