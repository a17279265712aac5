import path from 'node:path';

import { FileError } from '../../base/index.ts';
import { digest, download, fileNameOf, makeWhole, statOf } from '../../files/index.ts';
import { credentialsFor } from './auth.ts';
import { addressOf, withoutPassword } from './hosts.ts';
import { copyFromShare } from './smb.ts';
import type { Web } from './web.ts';

/** A dual-layer DVD fits. */
const MAX_GAME_BYTES = 10 * 2 ** 30;

/** On a share, `#` is part of a name. */
const remoteAddress = (url: string): URL =>
  addressOf(/^smb/i.test(url) ? url.replace(/%(?![\da-f]{2})|#/gi, encodeURIComponent) : url, ['http', 'https', 'smb']);

/** Gives where a downloaded game is kept: among Cartwright's own games, so that the library shows it. */
export function installedPath(home: string, url: string, system: string): string {
  const address = withoutPassword(remoteAddress(url));
  const folder = digest(address, 12);
  return path.join(home, 'games', system, folder, fileNameOf(address));
}

async function fromShare(address: URL, file: string, home: string, signal: AbortSignal): Promise<void> {
  try {
    await makeWhole(file, (temporary) =>
      copyFromShare(address, temporary, credentialsFor(address, home) ?? {}, signal),
    );
  } catch (error) {
    throw FileError.at(withoutPassword(address), error);
  }
}

/** Fetches a game, whole or not at all. One that is here already needs no network, and so no permission. */
export async function install(
  { url, system }: { url: string; system: string },
  { home, web, signal, onStart }: { home: string; web: Web; signal: AbortSignal; onStart(): void },
): Promise<string> {
  const address = remoteAddress(url);
  const file = installedPath(home, url, system);
  if (statOf(file)) return file;
  await web.allow(address, signal);
  onStart();
  if (address.protocol === 'smb:') await fromShare(address, file, home, signal);
  else
    await download(withoutPassword(address), file, {
      signal,
      maxBytes: MAX_GAME_BYTES,
      get: (init) => web.fetch(address, init),
    });
  return file;
}
