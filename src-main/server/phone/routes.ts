import type { IncomingMessage, ServerResponse } from 'node:http';
import type { Duplex } from 'node:stream';

import * as v from 'valibot';
import { WebSocketServer } from 'ws';

import { isLoopback, type Refusal } from '../access-control.ts';
import { addressOf, bodyOf, isJson, pathOf, reply } from '../http.ts';
import { PHONE_LIMITS, wrongKeyLimiter } from '../limits.ts';
import type { PairedPhone } from './model.ts';
import { pageFile, pagePolicy } from './page.ts';
import { NOT_PAIRED, type PhoneRemote } from './remote.ts';

const PHONE_PATH = /^\/phone(?:\/|$)/;
const COVER_PATH = /^\/phone\/cover\/(\d{1,15})$/;
/** Any other name may be one that a site has pointed here, to pass for this page. */
const NUMERIC_HOST = /^(?:localhost|\d{1,3}(?:\.\d{1,3}){3}|\[[\da-f:]+\])(?::\d{1,5})?$/i;

const NOT_FOUND = { status: 404, reason: 'Nothing is here. The remote is at /phone/.' };
const GUESSING = { status: 429, reason: 'Too many wrong codes or keys. Wait for a minute.' };
/** It names no path of this machine, as the caller may not be paired. */
const UNREADABLE = { status: 503, reason: 'Cartwright cannot read its files for phones. Look at the computer.' };
const UNPAIRED = { status: 401, reason: 'This phone is not paired. Scan the code in Cartwright’s settings.' };

const BAD_CODE = {
  status: 401,
  reason: 'That code has been used, or is too old. Show a new one in Cartwright, and scan it.',
};
const PairingSchema = v.pipe(
  v.string(),
  v.parseJson(),
  v.object({ code: v.string(), name: v.optional(v.string(), '') }),
);

export const isForPhone = (request: IncomingMessage): boolean => PHONE_PATH.test(pathOf(request));

/** Everything under /phone/. It has guards of its own, and its keys open nothing else. */
export class PhoneRoutes {
  readonly #remote: PhoneRemote;
  readonly #isOnLan: boolean;
  readonly #guesses = wrongKeyLimiter();
  readonly #sockets = new WebSocketServer({
    noServer: true,
    maxPayload: PHONE_LIMITS.messageBytes,
    clientTracking: false,
  });

  constructor(remote: PhoneRemote, isOnLan: boolean) {
    this.#remote = remote;
    this.#isOnLan = isOnLan;
  }

  async serve(request: IncomingMessage, response: ServerResponse): Promise<Refusal | undefined> {
    try {
      return this.#refusalOf(request) ?? (await this.#route(request, response));
    } catch {
      return UNREADABLE;
    }
  }

  /** Opens a phone's WebSocket. The key is the second subprotocol, which is the one header that a page can set. */
  upgrade(request: IncomingMessage, socket: Duplex, head: Buffer): Refusal | undefined {
    const refusal = this.#refusalOf(request) ?? (pathOf(request) === '/phone/socket' ? undefined : NOT_FOUND);
    if (refusal) return refusal;
    const phone = this.#phoneOf(request, request.headers['sec-websocket-protocol']?.split(',')[1]?.trim());
    if ('status' in phone && phone !== UNPAIRED) return phone;
    this.#sockets.handleUpgrade(request, socket, head, (client) => {
      client.on('error', () => {});
      // A page is not told why a handshake failed, but it can read a close code.
      if ('status' in phone) client.close(NOT_PAIRED);
      else this.#remote.add(client, phone);
    });
    return undefined;
  }

  #refusalOf(request: IncomingMessage): Refusal | undefined {
    const { host = '', origin } = request.headers;
    if (!this.#isOnLan && !isLoopback(addressOf(request)))
      return { status: 403, reason: 'Phones are switched off. Turn them on in Cartwright, under Settings, Phones.' };
    if (!NUMERIC_HOST.test(host))
      return { status: 403, reason: 'Open the remote by the address in its QR code, not by a name.' };
    if (origin !== undefined && origin !== `http://${host}`)
      return { status: 403, reason: 'Another web page may not call Cartwright.' };
    return undefined;
  }

  #phoneOf(request: IncomingMessage, key: string | undefined): PairedPhone | Refusal {
    if (!key) return UNPAIRED;
    if (this.#guesses.isSpent(addressOf(request))) return GUESSING;
    try {
      const phone = this.#remote.paired.withKey(key);
      if (!phone) this.#guesses.spend(addressOf(request));
      return phone ?? UNPAIRED;
    } catch {
      return UNREADABLE;
    }
  }

  async #route(request: IncomingMessage, response: ServerResponse): Promise<Refusal | undefined> {
    const path = pathOf(request);
    const verb = path === '/phone/pair' ? 'POST' : 'GET';
    if (request.method !== verb) {
      response.setHeader('allow', verb);
      return { status: 405, reason: `This address takes a ${verb}.` };
    }
    if (verb === 'POST') return this.#pair(request, response);
    if (path === '/phone') return void response.writeHead(308, { location: '/phone/' }).end();
    const game = COVER_PATH.exec(path)?.[1];
    if (game) return this.#cover(Number(game), request, response);

    const file = await pageFile(path);
    if (!file) return NOT_FOUND;
    const takesGzip = /\bgzip\b/.test(String(request.headers['accept-encoding']));
    if (takesGzip) response.setHeader('content-encoding', 'gzip');
    if (path === '/phone/') response.setHeader('content-security-policy', pagePolicy(request.headers.host!));
    return void reply(response, 200, file.type, takesGzip ? file.gzipped : file.plain);
  }

  async #pair(request: IncomingMessage, response: ServerResponse): Promise<Refusal | undefined> {
    if (!isJson(request)) return { status: 415, reason: 'Send "Content-Type: application/json".' };
    const body = await bodyOf(request, PHONE_LIMITS.messageBytes);
    if (body === undefined) return { status: 413, reason: 'Refused: that is too long for a code and a name.' };
    // After the body, or guesses that were begun together would all pass.
    if (this.#guesses.isSpent(addressOf(request))) return GUESSING;
    const given = v.safeParse(PairingSchema, body);
    if (!given.success) return { status: 400, reason: 'Send {"code": …, "name": …}.' };
    const key = this.#remote.pair(given.output.code, given.output.name);
    if (key) return void reply(response, 200, 'application/json', JSON.stringify({ key }));
    this.#guesses.spend(addressOf(request));
    return BAD_CODE;
  }

  async #cover(id: number, request: IncomingMessage, response: ServerResponse): Promise<Refusal | undefined> {
    const phone = this.#phoneOf(request, /^Bearer (.+)$/.exec(request.headers.authorization ?? '')?.[1]);
    if ('status' in phone) return phone;
    const picture = await this.#remote.cover(id);
    if (!picture) return { status: 404, reason: 'That game has no picture.' };
    // The address changes when the picture does.
    response.setHeader('cache-control', 'private, max-age=604800');
    return void reply(response, 200, 'image/webp', picture);
  }
}
