import { randomBytes } from 'node:crypto';

import { folded, OWN_PREFIX } from '../../files/index.ts';

const MAX_NAME_BYTES = 200;
const MAX_DEPTH = 32;

/** Tells why a card could not hold this name, whether in a MiSTer or in any computer's reader. */
export function nameFault(name: string): string | undefined {
  if (name === '' || name === '.' || name === '..') return 'is not a name';
  if (/[\p{Cc}"*/:<>?\\|]/u.test(name)) return 'has a character that a card cannot hold';
  if (/[. ]$/.test(name)) return 'ends in a dot or a space, which a card drops';
  if (Buffer.byteLength(name) > MAX_NAME_BYTES) return `has a name of over ${MAX_NAME_BYTES} bytes`;
  if (folded(name).startsWith(OWN_PREFIX)) return 'has a name that Cartwright keeps for itself';
  return undefined;
}

/** Names the folder where a release is put together. It is not hidden, as an undo leaves the user's files there. */
export const stagingName = (addon: string): string => `${addon}.aside-${randomBytes(4).toString('hex')}`;
export const isStagingName = (name: string): boolean => /\.aside-[0-9a-f]{8}$/.test(name);

/** Quotes untrusted text, without the control characters that could steer a terminal. */
export const quoteSafely = (text: string): string => `"${text.slice(0, 200).replace(/\p{Cc}/gu, '?')}"`;

/** Splits an archive entry's path into names: none for its top. Throws if they could lead anywhere but down. */
export function partsOf(entry: string): string[] {
  const parts = entry.split('/').filter((part) => part !== '' && part !== '.');
  const fault =
    entry.startsWith('/') || parts.includes('..')
      ? 'leads outside its folder'
      : parts.length > MAX_DEPTH
        ? `is over ${MAX_DEPTH} folders deep`
        : parts.map(nameFault).find(Boolean);
  if (fault) throw new Error(`refused: ${quoteSafely(entry)} ${fault}`);
  return parts;
}
