import * as v from 'valibot';

import { PAD_BUTTONS } from '../controls.ts';
import type { FromWindow } from './model.ts';

const between = (least: number, most: number): v.GenericSchema<number> =>
  v.pipe(v.number(), v.minValue(least), v.maxValue(most));
const whole = (least: number, most: number): v.GenericSchema<number> => v.pipe(between(least, most), v.integer());
const movement = between(-4096, 4096);

const Message: v.GenericSchema<unknown, FromWindow> = v.variant('kind', [
  v.object({ kind: v.literal('drawn') }),
  v.object({ kind: v.literal('key'), code: v.pipe(v.string(), v.regex(/^\w{1,32}$/)), isDown: v.boolean() }),
  v.object({ kind: v.literal('mouse'), x: movement, y: movement, buttons: whole(0, 31), wheel: movement }),
  v.object({
    kind: v.literal('pad'),
    player: whole(0, 5),
    pad: v.object({
      held: v.pipe(v.array(v.picklist(PAD_BUTTONS)), v.maxLength(PAD_BUTTONS.length)),
      axes: v.pipe(v.array(between(-1, 1)), v.maxLength(4)),
    }),
  }),
  v.object({ kind: v.literal('osd'), isOpen: v.boolean() }),
]);

/** Validates a message from the window's port. Gives undefined for anything that a window may not send. */
export function parseMessage(data: unknown): FromWindow | undefined {
  const parsed = v.safeParse(Message, data, { abortEarly: true });
  return parsed.success ? parsed.output : undefined;
}
