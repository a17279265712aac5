import { type IncomingMessage, type ServerResponse, STATUS_CODES } from 'node:http';
import type { Duplex } from 'node:stream';
import { setTimeout as pause } from 'node:timers/promises';

import { WebSocketServer } from 'ws';

import type { Runtime } from '../runtime/index.ts';
import { MARK_HEADER } from './address.ts';
import type { Subscribers } from './subscribers.ts';
import { confirmationPage } from './confirmation.ts';
import type { AccessControl, IncomingRequest, Refusal } from './access-control.ts';
import { addressOf, bodyOf, isJson, pathOf, reply } from './http.ts';
import { LIMITS } from './limits.ts';
import { isForPhone, type PhoneRoutes } from './phone/routes.ts';
import type { Rpc } from './rpc.ts';

const RPC_PATH = /^\/api(?:\/v0(?:\.1)?)?\/?$/;
const EVENTS_PATH = /^\/api(?:\/v0(?:\.1)?)?\/events\/?$/;
const RUN_PATH = /^\/(?:run|r|l)\/(.*)$/s;

/** Most scripts have ended by then, and someone who has scanned a code can be told how. */
const OUTCOME_WAIT_MS = 1000;

/** Headers for every answer. One may repeat a caller's words, and must never become a page of this origin. */
const INERT = new Map([
  ['cache-control', 'no-store'],
  ['content-security-policy', "default-src 'none'; frame-ancestors 'none'; sandbox"],
  ['cross-origin-resource-policy', 'same-origin'],
  ['x-content-type-options', 'nosniff'],
]);

const NOT_FOUND = { status: 404, reason: 'Nothing is here. The API is at /api/v0.1, and /run/SCRIPT runs a script.' };
const FULL = { status: 503, reason: `Refused: ${LIMITS.listeners} clients are connected. Close one.` };
const TOO_LARGE = { status: 413, reason: `Refused: a request may have at most ${LIMITS.messageBytes >> 20} MB.` };

export interface RouteContext {
  runtime: Runtime;
  access: AccessControl;
  rpc: Rpc;
  subscribers: Subscribers;
  phones: PhoneRoutes;
  mark: string;
}

const incomingOf = (request: IncomingMessage): IncomingRequest => ({
  address: addressOf(request),
  url: request.url!,
  headers: request.headers,
});

const say = (response: ServerResponse, status: number, text: string): void =>
  reply(response, status, 'text/plain; charset=utf-8', `${text}\n`);

/** What each address of the server does. */
export class Routes {
  readonly #context: RouteContext;
  readonly #sockets = new WebSocketServer({ noServer: true, maxPayload: LIMITS.messageBytes, clientTracking: false });

  constructor(context: RouteContext) {
    this.#context = context;
    this.#sockets.on('headers', (headers) => headers.push(`${MARK_HEADER}: ${context.mark}`));
  }

  async serve(request: IncomingMessage, response: ServerResponse): Promise<void> {
    response.setHeaders(INERT);
    try {
      const refusal = isForPhone(request)
        ? await this.#context.phones.serve(request, response)
        : (this.#refusalOf(request) ?? (await this.#route(request, response)));
      if (!refusal) return;
      if (refusal.status === 401) response.setHeader('www-authenticate', 'Bearer');
      say(response, refusal.status, refusal.reason);
    } catch {
      // The client went while it was sending.
      response.destroy();
    }
  }

  upgrade(request: IncomingMessage, socket: Duplex, head: Buffer): void {
    const refusal = isForPhone(request)
      ? this.#context.phones.upgrade(request, socket, head)
      : this.#upgrade(request, socket, head);
    if (!refusal) return;
    const { status, reason } = refusal;
    const lines = [`HTTP/1.1 ${status} ${STATUS_CODES[status]}`, 'connection: close', 'content-type: text/plain', ''];
    socket.on('error', () => {}).end([...lines, reason].join('\r\n'), () => socket.destroy());
  }

  #upgrade(request: IncomingMessage, socket: Duplex, head: Buffer): Refusal | undefined {
    const { subscribers, rpc } = this.#context;
    const address = addressOf(request);
    const refusal =
      this.#refusalOf(request) ??
      (!RPC_PATH.test(pathOf(request)) ? NOT_FOUND : subscribers.hasRoomFor(address) ? undefined : FULL);
    if (!refusal)
      this.#sockets.handleUpgrade(request, socket, head, (client) => subscribers.addSocket(client, address, rpc));
    return refusal;
  }

  #refusalOf(request: IncomingMessage): Refusal | undefined {
    return this.#context.access.refusalOf(incomingOf(request));
  }

  async #route(request: IncomingMessage, response: ServerResponse): Promise<Refusal | undefined> {
    const path = pathOf(request);
    const script = RUN_PATH.exec(path)?.[1];
    const verb = RPC_PATH.test(path) ? 'POST' : script !== undefined || EVENTS_PATH.test(path) ? 'GET' : undefined;
    if (!verb) return NOT_FOUND;
    if (request.method !== verb) {
      response.setHeader('allow', verb);
      return { status: 405, reason: `This address takes ${verb === 'POST' ? 'a POST or a WebSocket' : 'a GET'}.` };
    }
    if (verb === 'POST') return this.#post(request, response);
    if (script !== undefined) return this.#run(script, request, response);
    const { subscribers } = this.#context;
    if (!subscribers.hasRoomFor(addressOf(request))) return FULL;
    subscribers.addStream(response, addressOf(request));
    return undefined;
  }

  async #post(request: IncomingMessage, response: ServerResponse): Promise<Refusal | undefined> {
    if (!isJson(request)) return { status: 415, reason: 'Send "Content-Type: application/json".' };
    const body = Number(request.headers['content-length']) > LIMITS.messageBytes ? undefined : await bodyOf(request);
    if (body === undefined) return TOO_LARGE;
    const gone = new AbortController();
    response.on('close', () => gone.abort());
    const answer = await this.#context.rpc.answer(body, { address: addressOf(request), signal: gone.signal });
    if (answer) reply(response, 200, 'application/json', answer);
    else response.writeHead(204).end();
    return undefined;
  }

  async #run(encoded: string, request: IncomingMessage, response: ServerResponse): Promise<Refusal | undefined> {
    let text, running;
    try {
      // Node reads an address as Latin-1, and curl sends UTF-8 as it is.
      text = decodeURIComponent(Buffer.from(encoded, 'latin1').toString());
    } catch {
      return { status: 400, reason: 'The address has a % that encodes no character. Write a percent sign as %25.' };
    }
    if (text.trim() === '') return { status: 400, reason: 'Put a script after /run/, as in /run/**launch.random:all.' };
    if (this.#context.access.needsConfirmation(incomingOf(request)))
      return void reply(response, 200, 'text/html; charset=utf-8', confirmationPage(pathOf(request), text));
    try {
      running = this.#context.runtime.tokens.run({ type: 'api', text });
    } catch (error) {
      return { status: 429, reason: (error as Error).message };
    }
    const record = await Promise.race([running, pause(OUTCOME_WAIT_MS, undefined, { ref: false })]);
    const outcome = record?.launched ? `Started ${record.launched}.` : 'Done.';
    say(response, 200, record ? (record.problem ?? outcome) : 'Running.');
    return undefined;
  }
}
