import path from 'node:path';

import * as v from 'valibot';

import { FileError } from '../../base/index.ts';
import { isTable, readToml, statOf } from '../../files/index.ts';

const text = v.optional(v.string());
const CredentialsSchema = v.object({ username: text, password: text, bearer: text });

export type Credentials = v.InferOutput<typeof CredentialsSchema>;

/** How closely a key of auth.toml fits an address, or -1. Paths are compared by whole folders. */
function fit(key: string, address: URL): number {
  const hasScheme = key.includes('://');
  const spelled = hasScheme ? key.replace(/^ws(s?):/i, 'http$1:') : `${address.protocol}//${key}`;
  if (!URL.canParse(spelled)) return -1;
  const { protocol, host, pathname } = new URL(spelled);
  const fold = (text: string): string => (protocol === 'smb:' ? text.toLowerCase() : text);
  const folder = fold(pathname).replace(/\/?$/, '/');
  if (protocol !== address.protocol || fold(host) !== fold(address.host)) return -1;
  return `${fold(address.pathname)}/`.startsWith(folder) ? folder.length + (hasScheme ? 1e6 : 0) : -1;
}

/** Finds the credentials for an address: from the address itself, or else from `auth.toml` in Cartwright's home. */
export function credentialsFor(address: URL, home: string): Credentials | undefined {
  if (address.username)
    return { username: decodeURIComponent(address.username), password: decodeURIComponent(address.password) };
  const file = path.join(home, 'auth.toml');
  if (!statOf(file)) return undefined;
  const table = readToml(file);
  // Older files keep the same entries under `creds`.
  const [best] = Object.entries({ ...(isTable(table.creds) && table.creds), ...table })
    .filter(([key, entry]) => isTable(entry) && fit(key, address) >= 0)
    .sort(([a], [b]) => fit(b, address) - fit(a, address));
  if (!best) return undefined;
  if (!v.is(CredentialsSchema, best[1])) throw new FileError(file, `the values under "${best[0]}" must be in quotes`);
  return best[1];
}
