import { setTimeout as sleep } from 'node:timers/promises';

import { pause } from '../../../base/index.ts';
import type { Driver, DriverHost } from '../../driver.ts';
import { Context } from './context.ts';
import { kernelClashHint, libraryHint, serviceHint } from './hints.ts';
import { type Library, loadLibrary } from './library.ts';
import { Slot } from './slot.ts';

/** Readers are listed this often, because not every system can wait for a new one. Tags are noticed at once. */
const LIST_MS = 1000;
const SERVICE_RETRY_MS = 1000;
const LIBRARY_RETRY_MS = 5000;
/** A call that waits behind another program's transaction cannot be cancelled, and is left to end by itself. */
const CLOSE_TIMEOUT_MS = 1000;
/** Windows waits on no more than ten readers. */
const MAX_READERS = process.platform === 'win32' ? 10 : 16;

const closeSlot = (slot: Slot): Promise<void> =>
  Promise.race([slot.close(), sleep(CLOSE_TIMEOUT_MS, undefined, { ref: false })]);

/** Follows the readers until `signal` ends; throws when the service goes. */
async function watch(library: Library, host: DriverHost, signal: AbortSignal): Promise<void> {
  const context = await Context.establish(library);
  const slots = new Map<string, Slot>();
  try {
    while (!signal.aborted) {
      const names = (await context.readers()).slice(0, MAX_READERS);
      for (const [name, slot] of slots) if (!names.includes(name) && slots.delete(name)) await closeSlot(slot);
      for (const name of names) if (!slots.has(name)) slots.set(name, new Slot(name, library, host));

      const taken = names.find((name) => slots.get(name)!.isTaken);
      if (taken) host.hint(`Another program is keeping the tag on ${taken} to itself. Close that program.`);
      else host.hint(process.platform === 'linux' ? await kernelClashHint() : undefined);

      const began = performance.now();
      const known = [...slots.values()].map((slot) => slot.state);
      const states = known.length > 0 ? await context.change(known, LIST_MS, signal) : undefined;
      for (const state of states ?? []) slots.get(state.reader)?.update(state);
      // A reader in a bad way can end each wait at once.
      const hasChanged = states?.some((state, at) => state.flags !== known[at]!.flags);
      if (!hasChanged)
        await pause(Math.max(0, began + (known.length > 0 ? LIST_MS / 4 : LIST_MS) - performance.now()), signal);
    }
  } finally {
    await Promise.all([...[...slots.values()].map(closeSlot), context.release()]);
  }
}

export function pcscDriver(load = loadLibrary): Driver {
  return async (host, signal) => {
    let library: Library | undefined;
    while (!signal.aborted) {
      try {
        await watch((library ??= await load()), host, signal);
      } catch (error) {
        if (!signal.aborted) host.hint(library ? serviceHint(error) : libraryHint(error));
      }
      await pause(library ? SERVICE_RETRY_MS : LIBRARY_RETRY_MS, signal);
    }
  };
}
