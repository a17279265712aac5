import type { Settings } from '../../../src-preload/contract.ts';

export type Connection = Settings['readers']['connect'][number];

/** As many as the settings hold. */
export const MAX_CONNECTIONS = 32;

/** The readers that are added by hand. */
export const KINDS: Record<Connection['driver'], { name: string; about: string }> = {
  pn532: { name: 'PN532', about: 'An NFC board on a USB serial port. It reads and writes tags.' },
  simpleserial: { name: 'Simple serial', about: 'A home-made reader that sends Zaparoo’s SCAN lines.' },
  rs232barcode: { name: 'Barcode scanner', about: 'A scanner in serial mode. Its codes can be mapped to games.' },
  file: { name: 'File', about: 'The text in the file is the token. Emptying the file takes it away.' },
};
