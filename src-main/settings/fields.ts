import * as v from 'valibot';

/** Long enough for any path. */
export const Text = v.pipe(v.string(), v.maxLength(4096));

export const text = (initial = ''): v.OptionalSchema<v.GenericSchema<string>, string> => v.optional(Text, initial);
