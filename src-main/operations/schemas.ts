// The schemas that many operations' inputs are made of.
import * as v from 'valibot';

import { MAX_SCRIPT_BYTES } from '../zapscript/index.ts';

export const nothing = v.undefined();
export const text = v.pipe(v.string(), v.maxLength(4096));
export const texts = v.pipe(v.array(text), v.maxLength(10_000));
export const count = v.pipe(v.number(), v.integer(), v.minValue(0));
/** A token's script. The parser states the real limit, in words that the editor can show. */
export const script = v.pipe(v.string(), v.maxLength(16 * MAX_SCRIPT_BYTES));
