import type { IncomingMessage, ServerResponse } from 'node:http';

import { LIMITS } from './limits.ts';

/** Gives the request's path as it was sent: a URL parser would resolve the `..` and `\` in a script. */
export const pathOf = ({ url = '' }: IncomingMessage): string => url.split('?', 1)[0]!;
export const addressOf = ({ socket }: IncomingMessage): string => socket.remoteAddress ?? '';

/** Tells whether the body is JSON, which no form can send, and a page's script only after a preflight. */
export const isJson = ({ headers }: IncomingMessage): boolean =>
  /^application\/json\s*(?:;|$)/i.test(headers['content-type'] ?? '');

export function reply(response: ServerResponse, status: number, type: string, body: string | Buffer): void {
  response.setTimeout(LIMITS.timeoutMs);
  response.writeHead(status, { 'content-type': type, 'content-length': Buffer.byteLength(body) }).end(body);
}

/** Reads the body, or gives undefined once it is too long. The rest is discarded, so that the sender can be told why. */
export function bodyOf(request: IncomingMessage, maxBytes: number = LIMITS.messageBytes): Promise<string | undefined> {
  return new Promise((resolve, reject) => {
    const chunks: Buffer[] = [];
    let size = 0;
    request
      .on('data', (chunk: Buffer) => ((size += chunk.length) > maxBytes ? resolve(undefined) : chunks.push(chunk)))
      .on('end', () => resolve(new TextDecoder().decode(Buffer.concat(chunks))))
      .on('error', reject);
  });
}
