import { SerialQueue, UserError } from '../../base/index.ts';
import { CARD, type Device } from '../device.ts';
import { requireLive } from './load.ts';
import { zaparooKeys } from './zaparoo-keys.ts';

// prettier-ignore
export type MisterButton =
  | 'up' | 'down' | 'left' | 'right' | 'south' | 'east' | 'west' | 'north'
  | 'l1' | 'r1' | 'l2' | 'r2' | 'start' | 'select' | 'menu';

/** A keyboard and a pad on a MiSTer. Calls take effect in their order, whether or not each is awaited. */
export interface Keys {
  readonly through: 'Zaparoo' | 'mbc';
  /** Presses or releases a key, by its Linux code. */
  key(code: number, isDown: boolean): Promise<void>;
  button(button: MisterButton, isDown: boolean): Promise<void>;
  /** Releases all that is held. */
  close(): Promise<void>;
}

const MBC_PLACES = [`${CARD}/Scripts/mbc`, `${CARD}/mbc`, `${CARD}/linux/mbc`, '/usr/bin/mbc', '/usr/sbin/mbc'];

/** mbc has no pad, so these work the MiSTer's menu by its keys. */
// prettier-ignore
const KEY_OF_BUTTON: Partial<Record<MisterButton, number>> = {
  up: 103, down: 108, left: 105, right: 106, east: 28, start: 28, south: 1, menu: 88,
};

/** Sends keys through mbc. Its keyboard lasts for one run only, so keys are sent together once all are up again. */
function mbcKeys(device: Device, program: string): Keys {
  const held = new Set<number>();
  let sequence = '';
  const queue = new SerialQueue();
  async function run(codes: string): Promise<void> {
    const { code, errors, output } = await requireLive(device).run([device.hostPath(program), 'raw_seq', codes]);
    if (code !== 0) throw new UserError(`mbc failed on ${device.name}: ${(errors || output).trim() || `code ${code}`}`);
  }
  async function key(code: number, isDown: boolean): Promise<void> {
    if (!Number.isInteger(code) || code < 1 || code > 255) throw new UserError(`mbc has no key with the code ${code}.`);
    if (isDown === held.has(code)) return;
    held[isDown ? 'add' : 'delete'](code);
    sequence += (isDown ? '{' : '}') + code.toString(16).toUpperCase().padStart(2, '0');
    if (held.size > 0) return;
    const codes = sequence;
    sequence = '';
    await queue.run(() => run(codes));
  }
  return {
    through: 'mbc',
    key,
    async button(button, isDown) {
      const code = KEY_OF_BUTTON[button];
      if (!code)
        throw new UserError(`mbc has no pad, so it cannot press ${button}. Install Zaparoo on ${device.name}.`);
      await key(code, isDown);
    },
    async close() {
      await Promise.all([...held].map((code) => key(code, false)));
      await queue.run(() => {});
    },
  };
}

export async function findMbc({ drive }: Device): Promise<string | undefined> {
  for (const place of MBC_PLACES) if ((await drive.stat(place))?.kind === 'file') return place;
  return undefined;
}

/** Opens a keyboard through Zaparoo or mbc. A MiSTer takes no keys from the network by itself. */
export async function keysOf(device: Device): Promise<Keys> {
  const zaparoo = await zaparooKeys(requireLive(device), device.name);
  if (zaparoo) return zaparoo;
  const mbc = await findMbc(device);
  if (mbc) return mbcKeys(device, mbc);
  throw new UserError(
    `Keys reach a MiSTer through Zaparoo or mbc, and ${device.name} has neither. Start Zaparoo on it, or put mbc in its Scripts folder.`,
  );
}
