import { UserError } from '../../base/index.ts';

/** Throws unless `url` is a web address, or one of another of the `schemes`. */
export function addressOf(url: string, schemes = ['http', 'https']): URL {
  const address = URL.canParse(url) ? new URL(url) : undefined;
  if (address?.hostname && schemes.includes(address.protocol.slice(0, -1))) return address;
  throw new UserError(
    `"${url}" is no address that starts with ${schemes.map((scheme) => `${scheme}://`).join(' or ')}.`,
  );
}

/** An address fit to be shown and logged. */
export function withoutPassword(address: URL): string {
  return Object.assign(new URL(address), { username: '', password: '' }).href;
}
