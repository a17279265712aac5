import { ipcMain } from 'electron';
import * as v from 'valibot';

import type { Argument, Method, Reply, Result } from '../../src-preload/contract.ts';
import { ORIGIN } from './protocol.ts';

export const nothing = v.undefined();
export const text = v.pipe(v.string(), v.maxLength(4096));
export const texts = v.pipe(v.array(text), v.maxLength(10_000));
export const count = v.pipe(v.number(), v.integer(), v.minValue(0));

/** For each method of the contract: what its argument must look like, and what to do with it. */
export type Handlers = {
  [M in Method]: [
    schema: v.GenericSchema<unknown, Argument<M>>,
    handle: (argument: Argument<M>) => Result<M> | Promise<Result<M>>,
  ];
};

/** The renderer is not trusted: only our own page may call, and only with arguments of the right shape. */
export function serveWindow(handlers: Handlers, onFailure: (what: string) => void): void {
  ipcMain.handle('call', async ({ senderFrame }, method: unknown, argument: unknown): Promise<Reply<unknown>> => {
    try {
      if (!senderFrame?.url.startsWith(`${ORIGIN}/`) || senderFrame.parent)
        throw new Error('This page may not call Cartwright.');
      if (typeof method !== 'string' || !Object.hasOwn(handlers, method)) throw new Error('There is no such method.');
      const [schema, handle] = handlers[method as Method];
      const parsed = v.safeParse(schema, argument);
      if (!parsed.success) throw new Error(`The argument of ${method} is not valid: ${parsed.issues[0].message}`);
      return { value: await handle(parsed.output as never) };
    } catch (error) {
      const { name, message } = error as Error;
      if (name !== 'Cancelled') onFailure(`${String(method)}: ${message}`);
      return { error: { name, message } };
    }
  });
}
