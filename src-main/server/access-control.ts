import { createHash, timingSafeEqual } from 'node:crypto';
import type { IncomingHttpHeaders } from 'node:http';

import { isConfirmed } from './confirmation.ts';
import { wrongKeyLimiter } from './limits.ts';

export interface IncomingRequest {
  /** The peer's address. */
  address: string;
  url: string;
  headers: IncomingHttpHeaders;
}

export interface Refusal {
  status: number;
  reason: string;
}

/**
 * The names to which browsers send `Sec-Fetch-Site`, and which no site can make its own. Others lead here too, such as
 * 0.0.0.0, [::ffff:127.0.0.1] or a rebound domain, and a page's request to one of those looks like anyone's.
 */
const LOOPBACK_HOST = /^(?:localhost|127(?:\.\d{1,3}){3}|\[::1\])(?::\d{1,5})?$/i;
/** Not "Mozilla", which PowerShell calls itself too. */
const BROWSER_ENGINE = /AppleWebKit\/|Gecko\/|Trident\//;
const SPECULATION_HEADERS = ['sec-purpose', 'purpose', 'x-purpose', 'x-moz'];

export const isLoopback = (address: string): boolean => address === '::1' || address.startsWith('127.');

/** Tells whether a web page made the request, and not a program or a user who typed the address. */
function isFromPage(headers: IncomingHttpHeaders): boolean {
  const { origin, referer, host, 'sec-fetch-site': site, 'user-agent': agent = '' } = headers;
  // Some WebSocket libraries give the server's own origin. So does the phone's page, which is refused as a browser.
  if (referer !== undefined || (origin !== undefined && origin !== `http://${host}`)) return true;
  if (site === undefined) return BROWSER_ENGINE.test(agent);
  return site !== 'none' || headers['sec-fetch-mode'] !== 'navigate' || headers['sec-fetch-dest'] !== 'document';
}

/** Hashes a key or code for comparing. Digests have one length, so not even the key's length shows in the time taken. */
export const digest = (text: string): Buffer => createHash('sha256').update(text).digest();

function keyOf({ url, headers }: IncomingRequest): string | undefined {
  const query = url.includes('?') ? url.slice(url.indexOf('?')) : '';
  return /^Bearer +(.+)$/i.exec(headers.authorization ?? '')?.[1] ?? new URLSearchParams(query).get('key') ?? undefined;
}

/** Decides who may call the API: programs on this machine, and with a `key`, whoever has that. */
export class AccessControl {
  readonly #key?: Buffer;
  readonly #guesses = wrongKeyLimiter();

  constructor(key: string) {
    this.#key = key ? digest(key) : undefined;
  }

  /** Tells whether an admitted request is a browser's without proof of confirmation, and so may be a site's redirect. */
  needsConfirmation({ address, headers, url }: IncomingRequest): boolean {
    return (
      isLoopback(address) && LOOPBACK_HOST.test(headers.host ?? '') && 'sec-fetch-site' in headers && !isConfirmed(url)
    );
  }

  refusalOf(request: IncomingRequest): Refusal | undefined {
    const { address, headers } = request;
    if (SPECULATION_HEADERS.some((name) => name in headers))
      return { status: 403, reason: 'Nothing is run for a preview or a prefetch. Open the address itself.' };
    if (isLoopback(address) && LOOPBACK_HOST.test(headers.host ?? '')) {
      if (!isFromPage(headers) || isConfirmed(request.url)) return undefined;
      return { status: 403, reason: 'A web page may not call Cartwright. Type the address yourself, or use curl.' };
    }
    if (!this.#key) return { status: 403, reason: 'Cartwright answers only as localhost, 127.0.0.1 or [::1].' };

    if (this.#guesses.isSpent(address)) return { status: 429, reason: 'Too many wrong keys. Wait for a minute.' };
    const given = keyOf(request);
    if (given === undefined)
      return { status: 401, reason: 'This needs the key. Send "Authorization: Bearer KEY", or add ?key=KEY.' };
    if (timingSafeEqual(digest(given), this.#key)) return undefined;
    this.#guesses.spend(address);
    return { status: 401, reason: "That is not the key. It is in Cartwright's settings." };
  }
}
