import { onTestFinished, vi } from 'vitest';

import { driversFor } from '../../../src-main/nfc/drivers/index.ts';

export const settings = (some) => ({ pcsc: false, findPn532: false, connect: [], ...some });
export const connected = (driver, path) => [...driversFor(settings({ connect: [{ driver, path }] })).values()][0];

export const until = (test) => vi.waitUntil(test, { timeout: 20_000, interval: 10 });

/** A rig that is stopped with the test. */
export async function rigged(starting) {
  const rig = await starting;
  onTestFinished(() => rig.stop());
  return rig;
}

/** Runs a driver until the test ends, and notes what it tells. `placed` lists every tag and scan. */
export function run(driver) {
  const end = new AbortController();
  const seen = { readers: [], placed: [], removals: 0, hints: [], hint: undefined };
  const done = driver(
    {
      attach(info) {
        const reader = { ...info, token: undefined };
        const place = (token) => seen.placed.push((reader.token = token));
        seen.readers.push(reader);
        return {
          placeTag: place,
          placeScan: place,
          remove() {
            reader.token = undefined;
            seen.removals++;
          },
          detach: () => seen.readers.splice(seen.readers.indexOf(reader), 1),
        };
      },
      hint: (text) => seen.hints.push((seen.hint = text)),
    },
    end.signal,
  );
  const stop = () => (end.abort(), done);
  onTestFinished(stop);
  const tokens = () => seen.readers.flatMap((reader) => reader.token ?? []);
  return Object.assign(seen, {
    stop,
    tokens,
    linkTo: (tag) => until(() => tokens().find((link) => link.uid.equals(tag.uid))),
  });
}
