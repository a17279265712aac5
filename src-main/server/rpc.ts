import * as v from 'valibot';

import { isTable } from '../files/index.ts';
import { nearest } from '../output-path/index.ts';
import type { HeldInputs } from '../zapscript/index.ts';
import { RateLimiter, LIMITS } from './limits.ts';

/** Who makes a call. */
export interface Caller {
  address: string;
  /** Aborts when it has gone. */
  signal: AbortSignal;
  /** What it holds down. Only a WebSocket lasts long enough to have any. */
  heldInputs?: HeldInputs;
}

export type Method = (params: unknown, caller: Caller) => unknown;
export type Methods = Record<string, Method>;

type Id = string | number | null;

const CODES = { parse: -32700, request: -32600, method: -32601, params: -32602, limit: -32000, failed: 1 };
const MAX_ERROR_LENGTH = 1000;

const RequestSchema = v.object({
  jsonrpc: v.literal('2.0'),
  id: v.nullish(v.union([v.string(), v.number()])),
  method: v.pipe(v.string(), v.maxLength(100)),
  params: v.optional(v.unknown()),
});

/** Declares a method whose params are checked. A `null` param counts as left out, as clients in Go send those. */
export function method<S extends v.GenericSchema>(
  schema: S,
  run: (params: v.InferOutput<S>, caller: Caller) => unknown,
): Method {
  return (params, caller) => {
    const given = isTable(params)
      ? Object.fromEntries(Object.entries(params).filter(([, one]) => one !== null))
      : params;
    return run(v.parse(schema, given ?? {}, { abortEarly: true }), caller);
  };
}

function faultIn([issue]: [v.BaseIssue<unknown>, ...unknown[]]): string {
  const where = v.getDotPath(issue);
  if (where && issue.input === undefined) return `"${where}" is missing.`;
  return where ? `"${where}": ${issue.message}` : issue.message;
}

const failure = (id: Id, code: number, message: string): object => ({
  jsonrpc: '2.0',
  id,
  error: { code, message: message.slice(0, MAX_ERROR_LENGTH) },
});

export const notification = (method: string, params: unknown): string =>
  JSON.stringify({ jsonrpc: '2.0', method, params });

/** A JSON-RPC 2.0 server with no transport of its own. */
export class Rpc {
  readonly #methods: Map<string, Method>;
  readonly #rate = new RateLimiter(LIMITS.callsAtOnce, LIMITS.callsPerSecond);

  constructor(methods: Methods) {
    this.#methods = new Map(Object.entries(methods));
  }

  /** Runs a request or a batch, and gives the text of the answer, if there is one. It never rejects. */
  async answer(text: string, caller: Caller): Promise<string | undefined> {
    let message: unknown;
    try {
      message = JSON.parse(text);
    } catch (error) {
      return JSON.stringify(failure(null, CODES.parse, `That is not JSON: ${(error as Error).message}`));
    }
    const answer = await (Array.isArray(message) ? this.#batch(message, caller) : this.#one(message, caller));
    return answer && JSON.stringify(answer);
  }

  async #batch(requests: unknown[], caller: Caller): Promise<object | undefined> {
    if (requests.length === 0 || requests.length > LIMITS.batch)
      return failure(null, CODES.request, `A batch has from 1 to ${LIMITS.batch} requests.`);
    const answers: object[] = [];
    for (const request of requests) {
      const answer = await this.#one(request, caller);
      if (answer) answers.push(answer);
    }
    return answers.length > 0 ? answers : undefined;
  }

  async #one(given: unknown, caller: Caller): Promise<object | undefined> {
    const read = v.safeParse(RequestSchema, given);
    if (!read.success) {
      const id = isTable(given) && ['string', 'number'].includes(typeof given.id) ? (given.id as Id) : null;
      return failure(id, CODES.request, `That is not a JSON-RPC 2.0 request: ${faultIn(read.issues)}`);
    }
    const { id, method: name, params } = read.output;
    const answer = await this.#call(id ?? null, name, params, caller);
    return id === undefined ? undefined : answer;
  }

  async #call(id: Id, name: string, params: unknown, caller: Caller): Promise<object> {
    if (!this.#rate.spend(caller.address))
      return failure(id, CODES.limit, `Refused: more than ${LIMITS.callsPerSecond} calls a second. Slow down.`);
    const run = this.#methods.get(name);
    if (!run) {
      const near = nearest(name, [...this.#methods.keys()]);
      return failure(id, CODES.method, `Cartwright has no method "${name}". The nearest is "${near}".`);
    }
    try {
      return { jsonrpc: '2.0', id, result: (await run(params, caller)) ?? null };
    } catch (error) {
      if (v.isValiError(error)) return failure(id, CODES.params, `The params of ${name}: ${faultIn(error.issues)}`);
      return failure(id, CODES.failed, (error as Error).message);
    }
  }
}
