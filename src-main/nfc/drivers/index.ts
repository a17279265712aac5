import type { Connection, ReaderSettings } from '../../settings/index.ts';
import type { Driver } from '../driver.ts';
import { fileDriver } from './file.ts';
import { pcscDriver } from './pcsc/driver.ts';
import { pn532Driver } from './pn532/driver.ts';
import { pn532Finder } from './pn532/finder.ts';
import { listPorts } from './serial/list.ts';
import { barcodeDriver, simpleSerialDriver } from './serial/scanners.ts';

const CONNECTED: Record<Connection['driver'], (path: string) => Driver> = {
  pn532: pn532Driver,
  simpleserial: simpleSerialDriver,
  rs232barcode: barcodeDriver,
  file: fileDriver,
};

/** The drivers that these settings ask for. A key holds all that its driver depends on. */
export function driversFor(settings: ReaderSettings): Map<string, Driver> {
  const drivers = new Map<string, Driver>();
  if (settings.pcsc) drivers.set('pcsc', pcscDriver());
  for (const { driver, path } of settings.connect) drivers.set(`${driver} ${path}`, CONNECTED[driver](path));
  if (settings.findPn532) {
    const serial = settings.connect.filter(({ driver }) => driver !== 'file');
    const ports = [...new Set(serial.map(({ path }) => path))].sort();
    drivers.set(`findPn532 ${JSON.stringify(ports)}`, pn532Finder(ports));
  }
  return drivers;
}

/** The ports to offer the user. None if they cannot be listed: a path can still be typed. */
export async function serialPorts(): Promise<{ path: string; name: string }[]> {
  return (await listPorts().catch(() => [])).map(({ path, name }) => ({ path, name }));
}
