import fs from 'node:fs/promises';
import path from 'node:path';

import { serialLibrary } from './port.ts';

export interface ListedPort {
  path: string;
  name: string;
  /** Vendor and product, as `1a86:7523`. */
  usb?: string;
  /** Differs each time that it is plugged in, where the system tells that. */
  plug?: string;
}

/** Lists the serial ports from sysfs. The library's own list runs udevadm on every device, which is too slow to poll. */
export async function linuxPorts(folder = '/sys/class/tty'): Promise<ListedPort[]> {
  const fact = (...parts: string[]): Promise<string> =>
    fs.readFile(path.join(...parts), 'utf8').then(
      (text) => text.trim(),
      () => '',
    );
  const ports: ListedPort[] = [];
  for (const name of await fs.readdir(folder)) {
    const port = { path: `/dev/${name}`, name };
    if (/^(ttyAMA|rfcomm)\d/.test(name)) ports.push(port);
    // Linux lists these whether or not the machine has them; type 0 is none.
    if (/^ttyS[0-3]$/.test(name) && Number(await fact(folder, name, 'type')) > 0) ports.push(port);
    if (!/^tty\w*(USB|ACM)\d/.test(name)) continue;

    let device = await fs.realpath(path.join(folder, name, 'device')).catch(() => undefined);
    if (!device) continue;
    for (let up = 0; up < 3 && !(await fact(device, 'idVendor')); up++) device = path.dirname(device);
    const [vendor, product, title, plug] = await Promise.all(
      ['idVendor', 'idProduct', 'product', 'devnum'].map((file) => fact(device, file)),
    );
    ports.push({ ...port, name: title ? `${title} (${name})` : name, usb: `${vendor}:${product}`, plug });
  }
  return ports;
}

/** macOS has two names for each port, and the `tty.` one waits for a modem's carrier. */
function callOut(port: string): string {
  return port.replace(/^\/dev\/tty\./, '/dev/cu.');
}

export async function listPorts(): Promise<ListedPort[]> {
  if (process.platform === 'linux') return linuxPorts();
  return (await (await serialLibrary()).list()).map((port) => ({
    path: callOut(port.path),
    name: port.manufacturer ? `${port.manufacturer} (${path.basename(callOut(port.path))})` : callOut(port.path),
    usb: port.vendorId && `${port.vendorId}:${port.productId}`.toLowerCase(),
  }));
}

/** Gives one name for all the names of a port, such as a link in /dev/serial/by-id. */
export async function trueName(port: string): Promise<string> {
  if (process.platform === 'win32') return port.replace(/^\\\\\.\\/, '').toUpperCase();
  return callOut(await fs.realpath(port).catch(() => port));
}
