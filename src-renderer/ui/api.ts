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

/** Asks the main process. Its errors are thrown here, with their names and messages. */
export async function call<M extends Method>(
  method: M,
  ...[argument]: undefined extends Argument<M> ? [Argument<M>?] : [Argument<M>]
): Promise<Result<M>> {
  const reply = await bridge.call(method, plain(argument));
  if ('error' in reply) throw Object.assign(new Error(reply.error.message), { name: reply.error.name });
  return reply.value;
}

export const isCancel = (error: unknown): boolean => (error as Error).name === 'Cancelled';
