import { pause } from '../../../base/index.ts';
import type { Driver } from '../../driver.ts';
import { causeOf } from '../hints.ts';
import { type ListedPort, listPorts, trueName } from '../serial/list.ts';
import { Port, portHint } from '../serial/port.ts';
import { BAUD_RATE } from './chip.ts';
import { servePn532 } from './driver.ts';

const LIST_MS = 2000;
/** The USB serial chips on PN532 boards: CH340 and its kin, CP210x, FT232 and FT231X, PL2303. */
const BRIDGES = /^(1a86:(7522|7523|5523|55d3|55d4)|10c4:ea60|0403:(6001|6015)|067b:(2303|23a3))$/;

/** Devices that were greeted and are no PN532. It outlives a driver, which a change of settings starts anew. */
const otherDevices = new Set<string>();

const plugOf = (port: ListedPort): string => `${port.path} ${port.usb} ${port.plug}`;

/** Greets the USB serial ports that may be a PN532, other than the `configured` ones, and serves those that are. */
export function pn532Finder(configured: string[], list = listPorts): Driver {
  return async (host, signal) => {
    const openPorts = new Map<string, Promise<void>>();
    const problems = new Map<string, string>();

    const probe = async (found: ListedPort): Promise<void> => {
      try {
        await Port.with(found.path, BAUD_RATE, signal, async (port) => {
          problems.delete(found.path);
          const answered = await servePn532(port, { attach: host.attach, hint: () => undefined });
          if (!answered && !signal.aborted) otherDevices.add(plugOf(found));
        });
      } catch (error) {
        problems.set(found.path, portHint(found.path, error));
      }
      openPorts.delete(found.path);
    };

    for (; !signal.aborted; await pause(LIST_MS, signal)) {
      try {
        const ports = (await list()).filter((port) => BRIDGES.test(port.usb ?? ''));
        for (const plug of otherDevices) if (!ports.some((port) => plugOf(port) === plug)) otherDevices.delete(plug);
        const taken = await Promise.all(configured.map(trueName));
        for (const port of ports) {
          if (openPorts.has(port.path) || otherDevices.has(plugOf(port)) || taken.includes(await trueName(port.path)))
            continue;
          if (!signal.aborted) openPorts.set(port.path, probe(port));
        }
        host.hint(ports.flatMap((port) => problems.get(port.path) ?? []).join(' ') || undefined);
      } catch (error) {
        host.hint(`The serial ports cannot be listed, so name the PN532's port in the settings. ${causeOf(error)}`);
      }
    }
    await Promise.all(openPorts.values());
  };
}
