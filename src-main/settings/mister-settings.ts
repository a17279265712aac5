import * as v from 'valibot';

import { text } from './fields.ts';

/** A MiSTer on the network, or with `card`, the folder where its card is mounted. It holds no password. */
export const MisterDeviceSchema = v.looseObject({
  id: v.pipe(v.string(), v.regex(/^[\w-]{1,64}$/, 'an id has only letters, digits and dashes')),
  name: v.pipe(v.string(), v.nonEmpty(), v.maxLength(100)),
  host: text(),
  port: v.optional(v.pipe(v.number(), v.integer(), v.minValue(1), v.maxValue(65535)), 22),
  user: text('root'),
  keyFile: text(),
  /** The folder of the host that stands for the MiSTer's `/`. */
  root: text(),
  card: text(),
});

export const MisterSchema = v.looseObject({
  /** The id of the device that is meant when none is named. */
  chosen: text(),
  devices: v.optional(v.pipe(v.array(MisterDeviceSchema), v.maxLength(100)), []),
});

export type MisterDevice = v.InferOutput<typeof MisterDeviceSchema>;
export type MisterSettings = v.InferOutput<typeof MisterSchema>;
