import type { Argument, Bridge, Method, Result } from '../../src-preload/contract.ts';

declare global {
  interface Window {
    cartwright: Bridge;
  }
}

export const bridge = window.cartwright;

/** Copies a value without Vue's reactive proxies, which cannot be sent to another process. */
function plain<T>(value: T): T {
  if (typeof value !== 'object' || value === null || ArrayBuffer.isView(value)) return value;
  if (Array.isArray(value)) return value.map(plain) as T;
  return Object.fromEntries(
    Object.entries(value).flatMap(([key, inner]) => (inner === undefined ? [] : [[key, plain(inner)]])),
  ) as T;
}

/** Asks the main process. Its errors are thrown here, with their names, messages and codes. */
export async function call<M extends Method>(
  method: M,
  ...[argument]: undefined extends Argument<M> ? [Argument<M>?] : [Argument<M>]
): Promise<Result<M>> {
  const reply = await bridge.call(method, plain(argument));
  if ('error' in reply) throw Object.assign(new Error(reply.error.message), reply.error);
  return reply.value;
}

/** The code of an error from the main process. A bug has none. */
export const errorCode = (error: unknown): string | undefined =>
  (error as { errorCode?: string } | undefined)?.errorCode;

export const isCancelled = (error: unknown): boolean => errorCode(error) === 'CANCELLED';
