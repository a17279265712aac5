import { randomBytes } from 'node:crypto';

import { folded, OWN_PREFIX } from '../../files/index.ts';

const MAX_NAME_BYTES = 200;
const MAX_DEPTH = 32;

/** Why a card could not hold this name as it is, whether in a MiSTer or in any computer's reader. */
export function nameFault(name: string): string | undefined {
  if (name === '' || name === '.' || name === '..') return 'is not a name';
  if (/[\p{Cc}"*/:<>?\\|]/u.test(name)) return 'has a character that a card cannot hold';
  if (/[. ]$/.test(name)) return 'ends in a dot or a space, which a card drops';
  if (Buffer.byteLength(name) > MAX_NAME_BYTES) return `has a name of over ${MAX_NAME_BYTES} bytes`;
  if (folded(name).startsWith(OWN_PREFIX)) return 'has a name that Cartwright keeps for itself';
  return undefined;
}

/** The folder where a release is put together. It is not hidden, because an undo leaves the user's newer files there. */
export const asideName = (addon: string): string => `${addon}.aside-${randomBytes(4).toString('hex')}`;
export const isAside = (name: string): boolean => /\.aside-[0-9a-f]{8}$/.test(name);

/** Shows a stranger's text without letting it steer a terminal. */
export const shown = (text: string): string => `"${text.slice(0, 200).replace(/\p{Cc}/gu, '?')}"`;

/** The names on the way to an archive's entry: none for its top. Throws if they could lead anywhere but down. */
export function partsOf(entry: string): string[] {
  const parts = entry.split('/').filter((part) => part !== '' && part !== '.');
  const fault =
    entry.startsWith('/') || parts.includes('..')
      ? 'leads outside its folder'
      : parts.length > MAX_DEPTH
        ? `is over ${MAX_DEPTH} folders deep`
        : parts.map(nameFault).find(Boolean);
  if (fault) throw new Error(`refused: ${shown(entry)} ${fault}`);
  return parts;
}
