import fs from 'node:fs/promises';

import * as v from 'valibot';

import { UserError } from '../../base/index.ts';
import type { Runtime } from '../../runtime/index.ts';
import { parseScript, pressButtons, pressKeys } from '../../zapscript/index.ts';
import { limitedQueue } from '../limits.ts';
import { type Caller, method, type Methods } from '../rpc.ts';
import { text } from './common.ts';

const MAX_WAITING = 256;
const HOLDING = /^\{(?:press:|release:|[_^][^+}])/i;

/** Parses a macro as ZapScript parses what follows the colon of the command `name`. */
function readMacro(name: string, macro: string): { presses: string[]; speed?: string } {
  const { commands } = parseScript(`**${name}:${macro}`);
  const { args, advanced } = commands[0]!;
  const parts = [...args, ...advanced.values()].flat();
  if (commands.length > 1 || parts.some((part) => typeof part !== 'string'))
    throw new UserError(`${name} takes no "||" and no [[expression]]. Put a \\ before | or [ to press it.`);
  if ([...advanced.keys()].some((key) => key !== 'speed'))
    throw new UserError(`${name} takes no advanced argument but speed. Write \\? to press a question mark.`);
  if (args.length === 0) throw new UserError(`${name} needs something to press, such as {up}.`);
  return { presses: args.map((arg) => arg.join('')), speed: advanced.get('speed')?.join('') };
}

export function inputMethods({ launches }: Runtime): Methods {
  /** One connection's macros are played in the order in which they came. */
  const queues = new WeakMap<AbortSignal, ReturnType<typeof limitedQueue>>();

  function press(name: string, macro: string, play: typeof pressKeys, { signal, heldInputs }: Caller): Promise<void> {
    const { presses, speed } = readMacro(name, macro);
    if (!heldInputs && presses.some((one) => HOLDING.test(one)))
      throw new UserError('{press:…} and {release:…} need a WebSocket. Over HTTP, use {hold:…}.');
    if (!queues.has(signal)) queues.set(signal, limitedQueue(MAX_WAITING, 'macros are waiting to be played.'));
    return queues.get(signal)!(async () => {
      try {
        const controls = launches.controls();
        await controls.ready();
        await play(controls, presses, { speed, signal, heldInputs });
      } catch (error) {
        await heldInputs?.releaseAll();
        throw error;
      }
    });
  }

  return {
    'input.keyboard': method(v.object({ keys: v.string() }), ({ keys }, caller) =>
      press('input.keyboard', keys, pressKeys, caller),
    ),
    'input.gamepad': method(v.object({ buttons: v.string() }), ({ buttons }, caller) =>
      press('input.gamepad', buttons, pressButtons, caller),
    ),
    'media.control': method(
      v.object({ action: text, slot: v.optional(v.picklist(['', 'primary'], 'Cartwright has only the primary slot')) }),
      async ({ action }) => {
        await launches.controls().act(action);
        return {};
      },
    ),
    async screenshot() {
      const path = await launches.controls().screenshot();
      const bytes = await fs.readFile(path);
      return { path, data: bytes.toString('base64'), size: bytes.length };
    },
  };
}
