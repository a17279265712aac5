import fs from 'node:fs/promises';

import type { Runtime } from '../runtime/index.ts';

/** Answers a request for a tile's `art`. */
export async function artResponse(runtime: Runtime, url: string): Promise<Response> {
  const bytes = await runtime
    .call('artFile', url)
    .then((file) => (file ? fs.readFile(file) : undefined))
    .catch(() => undefined);
  if (!bytes) return new Response(undefined, { status: 404 });
  const headers = {
    'content-type': 'image/webp',
    'cache-control': 'max-age=31536000, immutable',
    'x-content-type-options': 'nosniff',
  };
  return new Response(bytes, { headers });
}
