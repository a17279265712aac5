import type { IncomingMessage, ServerResponse } from 'node:http';

import { LIMITS } from './limits.ts';

/** As it was sent: a URL parser would resolve the `..` and `\` in a script. */
export const pathOf = ({ url = '' }: IncomingMessage): string => url.split('?', 1)[0]!;
export const addressOf = ({ socket }: IncomingMessage): string => socket.remoteAddress ?? '';

/** No form can send this type, and a page's script must ask first. */
export const isJson = ({ headers }: IncomingMessage): boolean =>
  /^application\/json\s*(?:;|$)/i.test(headers['content-type'] ?? '');

export function reply(response: ServerResponse, status: number, type: string, body: string | Buffer): void {
  response.setTimeout(LIMITS.patienceMs);
  response.writeHead(status, { 'content-type': type, 'content-length': Buffer.byteLength(body) }).end(body);
}

/** Undefined once it is too long. The rest is then thrown away as it comes, so that the sender can hear why. */
export function bodyOf(request: IncomingMessage, most: number = LIMITS.messageBytes): Promise<string | undefined> {
  return new Promise((resolve, reject) => {
    const chunks: Buffer[] = [];
    let size = 0;
    request
      .on('data', (chunk: Buffer) => ((size += chunk.length) > most ? resolve(undefined) : chunks.push(chunk)))
      .on('end', () => resolve(new TextDecoder().decode(Buffer.concat(chunks))))
      .on('error', reject);
  });
}
