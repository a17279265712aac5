import * as v from 'valibot';

import type { PlayerApi } from '../../src-preload/contract.ts';
import { type BuiltinPlayer, MAX_BATTERY_BYTES } from '../launch/index.ts';
import { count, type Handlers, nothing, text } from './ipc.ts';

const bytes = (most: number): v.GenericSchema<unknown, Uint8Array> =>
  v.pipe(v.instance(Uint8Array), v.minLength(1), v.maxLength(most));
export const answer = v.object({ run: count, id: count, problem: v.optional(text), path: v.optional(text) });
export const slot = v.union([v.pipe(count, v.minValue(1), v.maxValue(99)), v.picklist(['resume', 'quick'])]);
const picture = bytes(16 * 2 ** 20);
const memory = v.optional(bytes(MAX_BATTERY_BYTES));

export function playerHandlers(player: BuiltinPlayer): Pick<Handlers, keyof PlayerApi> {
  return {
    playerGame: [nothing, () => player.cartridge()],
    playerSaveBattery: [
      v.object({ run: count, battery: v.object({ ram: memory, clock: memory }) }),
      ({ run, battery }) => player.fileWorkerOf(run).call('saveBattery', battery),
    ],
    playerSlots: [count, (run) => player.fileWorkerOf(run).call('slots', undefined)],
    playerSaveState: [
      v.object({ run: count, slot, state: bytes(64 * 2 ** 20), picture }),
      ({ run, ...saved }) => player.fileWorkerOf(run).call('saveState', saved),
    ],
    playerLoadState: [
      v.object({ run: count, slot }),
      ({ run, slot }) => player.fileWorkerOf(run).call('loadState', slot),
    ],
    playerScreenshot: [
      v.object({ run: count, picture }),
      ({ run, picture }) => player.fileWorkerOf(run).call('screenshot', picture),
    ],
    playerOrders: [count, (run) => player.commandsOf(run)?.fetch() ?? []],
    playerAnswer: [answer, ({ run, ...given }) => player.commandsOf(run)?.answer(given)],
    playerEnded: [v.optional(count), (run) => player.end(run)],
    coreLicences: [nothing, () => player.cores()],
  };
}
