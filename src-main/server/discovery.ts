import { createHash } from 'node:crypto';
import type { EventEmitter } from 'node:events';
import os from 'node:os';

import manifest from '../../package.json' with { type: 'json' };
import { USUAL_API_PORT } from '../settings/index.ts';
import { PLATFORM } from '../runtime/index.ts';

/** A DNS label has 63 bytes, and the port may have to fit too. */
const MAX_NAME_LENGTH = 50;

/** Those by which another device could reach this one, IPv4 first. */
export function lanAddresses(): string[] {
  return Object.values(os.networkInterfaces())
    .flatMap((addresses) => addresses ?? [])
    .filter(({ internal, address }) => !internal && !address.startsWith('fe80:'))
    .sort((a, b) => a.family.localeCompare(b.family))
    .map(({ address }) => address);
}

/** The same for a home each time, in the form of a UUID. */
const deviceId = (home: string): string =>
  createHash('sha256')
    .update(`${os.hostname()}\0${home}`)
    .digest('hex')
    .replace(/^(.{8})(.{4}).(.{3}).(.{3})(.{12}).*/, '$1-$2-8$3-8$4-$5');

/** Announces the API by mDNS, as Zaparoo's apps look for it. Gives the way to take that back. */
export async function announce(
  home: string,
  port: number,
  onProblem: (error: Error) => void,
): Promise<() => Promise<void>> {
  const { default: Bonjour } = await import('bonjour-service');
  const bonjour = new Bonjour({}, onProblem);
  // The library does not listen to its own socket's errors, which would end the process.
  (bonjour as unknown as { server: { mdns: EventEmitter } }).server.mdns.on('error', onProblem);
  const machine = os.hostname().split('.')[0]!.slice(0, MAX_NAME_LENGTH);
  bonjour.publish({
    // Whatever has the usual port has the usual name too.
    name: port === USUAL_API_PORT ? machine : `${machine} (${port})`,
    host: `${machine}.local`,
    type: 'zaparoo',
    port,
    txt: { id: deviceId(home), version: manifest.version, platform: PLATFORM },
  });
  return () => new Promise((resolve) => bonjour.unpublishAll(() => bonjour.destroy(() => resolve())));
}
