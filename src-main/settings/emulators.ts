import * as v from 'valibot';

import { Text, text } from './fields.ts';

/** A program and its arguments. There is no shell, so nothing in a game's name can be taken for a command. */
const CommandSchema = v.looseObject({
  name: Text,
  program: Text,
  arguments: v.optional(v.array(Text), ['{path}']),
});

export const EmulatorsSchema = v.looseObject({
  /** RetroArch's executable, where it is not found by itself. */
  retroarch: text(),
  commands: v.optional(v.array(CommandSchema), []),
  /** The chosen launcher's id, by system and by game key. */
  systems: v.optional(v.record(Text, Text), {}),
  games: v.optional(v.record(Text, Text), {}),
});

export type Command = v.InferOutput<typeof CommandSchema>;
export type Emulators = v.InferOutput<typeof EmulatorsSchema>;
