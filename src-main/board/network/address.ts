import { isIPv4 } from 'node:net';

import { UserError } from '../../base/index.ts';

export const DEFAULT_ADDRESS = '192.168.0.2';

/** Neither "this network", loopback, multicast nor reserved. */
export function isHostAddress(address: number): boolean {
  const first = address >>> 24;
  return first !== 0 && first !== 127 && first < 224;
}

export function parseAddress(text: string): number {
  const address = isIPv4(text) ? text.split('.').reduce((sum, part) => sum * 256 + Number(part), 0) : 0;
  if (isHostAddress(address)) return address;
  throw new UserError(`The board cannot have the address "${text}". Give one like ${DEFAULT_ADDRESS}.`);
}

export function formatAddress(address: number): string {
  return [24, 16, 8, 0].map((shift) => (address >>> shift) & 0xff).join('.');
}

/** Where a program most likely expects its gateway: at .1, or at .2 if the board itself is there. */
export function neighbourOf(board: number): number {
  const last = board & 0xff;
  return board - last + (last === 1 ? 2 : 1);
}
