// Lets the window call operations. Its methods, their arguments and their results are derived from the declarations.
import { ipcMain } from 'electron';
import * as v from 'valibot';

import { isCancelled, type SerializedError, serializeError, stackOf, UserError } from '../base/index.ts';
import { type OperationName, operations } from '../operations/index.ts';
import type { AppContext, DirectOperation } from './context.ts';
import { directOperations } from './operations/index.ts';
import { ORIGIN } from './protocol.ts';

const all = { ...operations, ...directOperations };

type All = typeof all;
/** The operations that have a schema for their input. */
export type Method = { [Name in keyof All]: All[Name] extends { input: object } ? Name : never }[keyof All];
export type Argument<M extends Method> = Parameters<All[M]['run']>[1];
export type Result<M extends Method> = Awaited<ReturnType<All[M]['run']>>;

/** Errors cross as data, because Electron would wrap their messages in its own. */
export type Reply<T> = { value: T } | { error: Pick<SerializedError, 'name' | 'message' | 'errorCode'> };

function run(context: AppContext, method: unknown, argument: unknown): unknown {
  const operation = typeof method === 'string' && Object.hasOwn(all, method) ? all[method as keyof All] : undefined;
  if (!operation?.input) throw new Error('There is no such method.');
  const parsed = v.safeParse(operation.input, argument);
  if (!parsed.success) throw new Error(`The argument of ${method} is not valid: ${parsed.issues[0].message}`);
  if (operation.kind === 'direct') return (operation as DirectOperation).run(context, parsed.output as never);
  return context.runtime.call(method as OperationName, parsed.output as never);
}

/** The renderer is not trusted: only our own page may call, and only with arguments of the right shape. */
export function serveWindow(context: AppContext): void {
  ipcMain.handle('call', async ({ senderFrame }, method: unknown, argument: unknown): Promise<Reply<unknown>> => {
    try {
      if (!senderFrame?.url.startsWith(`${ORIGIN}/`) || senderFrame.parent)
        throw new Error('This page may not call Cartwright.');
      return { value: await run(context, method, argument) };
    } catch (error) {
      const { name, message, errorCode } = serializeError(error);
      // The runtime has logged the stack of a bug in one of its own operations.
      const needsStack = !(error instanceof UserError) && !Object.hasOwn(operations, String(method));
      if (!isCancelled(error)) context.log.error(`${String(method)}: ${needsStack ? stackOf(error) : message}`);
      return { error: { name, message, errorCode } };
    }
  });
}
