import * as v from 'valibot';

import { UserError } from '../../base/index.ts';
import type { ScannedToken, Runtime } from '../../runtime/index.ts';
import { method, type Methods } from '../rpc.ts';
import { type Notify, timeOf } from './common.ts';

const HISTORY_SHOWN = 100;

const field = v.optional(v.string(), '');
const TokenSchema = v.object({
  type: field,
  uid: field,
  text: field,
  data: v.pipe(field, v.regex(/^[\da-f\s:]*$/i, 'it must be hexadecimal')),
  /** Ours: answer when the script has ended, with its line of the history. */
  wait: v.optional(v.boolean(), false),
});

const shapeOf = ({ type, uid, text, data, readerId, time }: ScannedToken): object => ({
  type,
  uid,
  text,
  data,
  readerId,
  scanTime: timeOf(time),
});

export function tokenMethods(runtime: Runtime, notify: Notify): Methods {
  runtime.on('token', (token) => {
    // Zaparoo documents this one field as base64 here, and as hexadecimal everywhere else.
    const data = Buffer.from(token.data.replace(/[\s:]/g, ''), 'hex').toString('base64');
    notify('tokens.added', { ...shapeOf(token), data });
  });
  const run = method(TokenSchema, ({ wait, ...token }) => {
    if (!(token.uid + token.text + token.data).trim()) throw new UserError('run needs a text, a uid or data.');
    const running = runtime.tokens.run(token);
    return wait ? running : null;
  });

  return {
    run: (params, caller) => run(typeof params === 'string' ? { text: params } : params, caller),
    stop: () => runtime.stop(),
    tokens: () => ({
      active: runtime.readers.state.readers.flatMap(({ id, token }) =>
        token ? [shapeOf({ ...token, readerId: id, time: runtime.tokens.last?.time ?? Date.now() })] : [],
      ),
      last: runtime.tokens.last && shapeOf(runtime.tokens.last),
    }),
    'tokens.history': async () => ({
      entries: (await runtime.call('tokenHistory', HISTORY_SHOWN)).map(({ type, uid, text, data, time, problem }) => ({
        type,
        uid,
        text,
        data,
        time: timeOf(time),
        success: !problem,
        problem,
      })),
    }),
  };
}
