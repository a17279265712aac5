import fs from 'node:fs/promises';
import { promisify } from 'node:util';
import zlib from 'node:zlib';

const FOLDER = new URL(import.meta.url.endsWith('.ts') ? '../../../out/phone/' : '../phone/', import.meta.url);

/** The only files that are served, so no request names a path. */
const FILES = new Map([
  ['/phone/', { name: 'index.html', type: 'text/html; charset=utf-8' }],
  ['/phone/page.js', { name: 'page.js', type: 'text/javascript; charset=utf-8' }],
  ['/phone/page.css', { name: 'page.css', type: 'text/css; charset=utf-8' }],
  ['/phone/icon.svg', { name: 'icon.svg', type: 'image/svg+xml' }],
]);

export interface PageFile {
  type: string;
  plain: Buffer;
  gzipped: Buffer;
}

const loaded = new Map<string, PageFile>();

export async function pageFile(address: string): Promise<PageFile | undefined> {
  const file = FILES.get(address);
  if (file && !loaded.has(address)) {
    const plain = await fs.readFile(new URL(file.name, FOLDER));
    loaded.set(address, { type: file.type, plain, gzipped: await promisify(zlib.gzip)(plain) });
  }
  return loaded.get(address);
}

export function pagePolicy(host: string): string {
  // Older Safari does not count a WebSocket as 'self', and a policy cannot name an IPv6 address.
  const socket = host.startsWith('[') ? '' : ` ws://${host}`;
  return [
    "default-src 'none'; script-src 'self'; style-src 'self'; img-src 'self' blob:",
    `connect-src 'self'${socket}`,
    "base-uri 'none'; form-action 'none'; frame-ancestors 'none'",
    "require-trusted-types-for 'script'; trusted-types vue",
  ].join('; ');
}
