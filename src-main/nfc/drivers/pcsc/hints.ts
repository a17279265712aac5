import fs from 'node:fs/promises';
import path from 'node:path';

import { causeOf } from '../hints.ts';
import { ERRORS, isPcscError } from './library.ts';

const INSTALL = 'sudo apt install pcscd';
/** ACS, and its ACR122U. */
const ACR122U = ['072f', '2200'];

export function libraryHint(error: unknown, platform = process.platform): string {
  const cause = causeOf(error);
  if (platform === 'linux' && cause.startsWith('Failed to load shared library'))
    return `USB readers such as the ACR122U need PC/SC, which is not installed. Run "${INSTALL}", or install your system's pcsc-lite and ccid.`;
  return `USB readers such as the ACR122U cannot be used, because PC/SC did not load (${cause}). Install Cartwright again.`;
}

export function serviceHint(error: unknown, platform = process.platform): string {
  const need = 'USB readers such as the ACR122U need';
  if (platform === 'win32')
    return `${need} the Smart Card service, which starts when one is plugged in. If it does not, run "sc start SCardSvr" as administrator.`;
  if (platform === 'darwin') return `${need} the smart card service, which does not answer. Plug the reader in again.`;
  if (isPcscError(error, ERRORS.securityViolation))
    return `${need} pcscd, which refuses this user. Log in at the machine itself, or allow org.debian.pcsc-lite.access_pcsc and access_card in polkit.`;
  return `${need} pcscd, which is not running. Run "sudo systemctl enable --now pcscd.socket", after "${INSTALL}" if it is missing.`;
}

/** Linux's own NFC driver takes an ACR122U as it is plugged in, and pcscd then never lists it. */
export async function kernelClashHint(sys = '/sys'): Promise<string | undefined> {
  const driver = path.join(sys, 'bus/usb/drivers/pn533_usb');
  for (const name of await fs.readdir(driver).catch(() => [])) {
    // An interface such as 1-2:1.0 belongs to the device 1-2.
    if (!name.includes(':')) continue;
    const device = path.join(sys, 'bus/usb/devices', name.split(':')[0]!);
    const ids = await Promise.all(
      ['idVendor', 'idProduct'].map((id) => fs.readFile(path.join(device, id), 'utf8').catch(() => '')),
    );
    if (ids.every((id, at) => id.trim() === ACR122U[at]))
      return 'The kernel\'s pn533 module has taken the ACR122U. Run "sudo modprobe -r pn533_usb" and "echo blacklist pn533_usb | sudo tee /etc/modprobe.d/acr122u.conf", then plug the reader in again.';
  }
  return undefined;
}
