import { pause, SerialQueue, UserError } from '../../../base/index.ts';
import type { Driver, DriverHost } from '../../driver.ts';
import { type Port, portDriver } from '../serial/port.ts';
import { ended } from '../timing.ts';
import { BAUD_RATE, Chip, ChipSilent } from './chip.ts';
import { Field, MISSES, Pn532Tag } from './tag.ts';

const POLL_MS = 125;

/** Serves a PN532 until it goes or falls silent. False if none answers the greeting. */
export async function servePn532(port: Port, host: DriverHost): Promise<boolean> {
  const chip = new Chip(port);
  try {
    await chip.greet();
  } catch {
    return false;
  }
  host.hint(undefined);
  const reader = host.attach({ driver: 'pn532', path: port.path, name: `PN532 on ${port.path}`, canWrite: true });
  const field = new Field(chip);
  const queue = new SerialQueue();
  let tag: Pn532Tag | undefined;
  let misses = 0;

  const look = async (): Promise<void> => {
    const found = await field.select();
    if (port.signal.aborted) return;
    misses = found ? 0 : misses + 1;
    if (tag && (tag.isGone || (found ? !found.uid.equals(tag.uid) : misses >= MISSES))) {
      tag.isGone = true;
      tag = undefined;
      reader.remove();
    }
    if (found && !tag) reader.placeTag((tag = new Pn532Tag(found, field, queue)));
  };

  const watch = async (): Promise<void> => {
    for (; !port.signal.aborted; await pause(POLL_MS, port.signal)) await queue.run(look);
  };

  try {
    // The next look may be waiting behind somebody's work on the tag.
    await Promise.race([watch(), ended(port.signal)]);
  } catch (error) {
    if (!(error instanceof ChipSilent)) throw error;
  } finally {
    if (tag) tag.isGone = true;
    reader.detach();
  }
  return true;
}

export function pn532Driver(path: string): Driver {
  return portDriver(path, BAUD_RATE, async (port, host) => {
    if (!(await servePn532(port, host)) && !port.signal.aborted)
      throw new UserError(`No PN532 answers on ${path}. Check the port, and that the board's switches are set to HSU.`);
  });
}
