import { createHash, timingSafeEqual } from 'node:crypto';
import type { IncomingHttpHeaders } from 'node:http';

import { isConfirmed } from './confirmation.ts';
import { Allowance, LIMITS } from './limits.ts';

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

/** The only request that a browser may make is for an address that its user has entered. */
function isFromPage(headers: IncomingHttpHeaders): boolean {
  const { origin, referer, host, 'sec-fetch-site': site, 'user-agent': agent = '' } = headers;
  // Some WebSocket libraries give the server's own origin. So does the phone's page, which is refused as a browser.
  if (referer !== undefined || (origin !== undefined && origin !== `http://${host}`)) return true;
  if (site === undefined) return BROWSER_ENGINE.test(agent);
  return site !== 'none' || headers['sec-fetch-mode'] !== 'navigate' || headers['sec-fetch-dest'] !== 'document';
}

/** Digests have one length, so not even the key's length shows in the time taken. */
const digest = (text: string): Buffer => createHash('sha256').update(text).digest();

function keyOf({ url, headers }: IncomingRequest): string | undefined {
  const query = url.includes('?') ? url.slice(url.indexOf('?')) : '';
  return /^Bearer +(.+)$/i.exec(headers.authorization ?? '')?.[1] ?? new URLSearchParams(query).get('key') ?? undefined;
}

/** Decides who is heard: programs on this machine, and with a `key`, whoever has that. */
export class AccessControl {
  readonly #key?: Buffer;
  readonly #guesses = new Allowance(LIMITS.wrongKeysAMinute, LIMITS.wrongKeysAMinute / 60);

  constructor(key: string) {
    this.#key = key ? digest(key) : undefined;
  }

  /** Of a request that is heard: whether it may be a site's redirect, as it is a browser's and has no proof. */
  isDoubtful(knock: IncomingRequest): boolean {
    const { address, headers, url } = knock;
    return (
      isLoopback(address) && LOOPBACK_HOST.test(headers.host ?? '') && 'sec-fetch-site' in headers && !isConfirmed(url)
    );
  }

  refusalOf(knock: IncomingRequest): Refusal | undefined {
    const { address, headers } = knock;
    if (SPECULATION_HEADERS.some((name) => name in headers))
      return { status: 403, reason: 'Nothing is run for a preview or a prefetch. Open the address itself.' };
    if (isLoopback(address) && LOOPBACK_HOST.test(headers.host ?? '')) {
      if (!isFromPage(headers) || isConfirmed(knock.url)) return undefined;
      return { status: 403, reason: 'A web page may not call Cartwright. Type the address yourself, or use curl.' };
    }
    if (!this.#key) return { status: 403, reason: 'Cartwright answers only as localhost, 127.0.0.1 or [::1].' };

    if (this.#guesses.isSpent(address)) return { status: 429, reason: 'Too many wrong keys. Wait for a minute.' };
    const given = keyOf(knock);
    if (given === undefined)
      return { status: 401, reason: 'This needs the key. Send "Authorization: Bearer KEY", or add ?key=KEY.' };
    if (timingSafeEqual(digest(given), this.#key)) return undefined;
    this.#guesses.spend(address);
    return { status: 401, reason: "That is not the key. It is in Cartwright's settings." };
  }
}
