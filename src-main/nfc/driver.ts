import type { TagLink } from './tags/link.ts';

export interface ReaderInfo {
  /** As Zaparoo names it: `acr122pcsc`, `pn532`, `simpleserial`, `rs232barcode`, `file`; and our `screen`. */
  driver: string;
  /** Its port, file or PC/SC name. With the driver, it is the same after a restart. */
  path: string;
  /** For display. */
  name: string;
  canWrite: boolean;
}

/** What a reader that is no NFC reader has read. One that is not `removable`, such as a barcode, is gone at once. */
export interface Scan {
  type: string;
  uid: string;
  text: string;
  removable: boolean;
}

/** What a driver calls to report on one attached reader. That holds one token: placing another removes the first. */
export interface Reader {
  placeTag(link: TagLink): void;
  placeScan(scan: Scan): void;
  remove(): void;
  detach(): void;
}

export interface DriverHost {
  attach(info: ReaderInfo): Reader;
  /** Shows advice about a reader or service that is missing; undefined clears it. Repeats are ignored. */
  hint(text: string | undefined): void;
}

/**
 * Watches for one kind of reader, or one port, until `signal` ends it; resolves once it has let go of everything.
 * Readers come and go meanwhile. It never rejects: its troubles are hints, and it keeps trying.
 */
export type Driver = (host: DriverHost, signal: AbortSignal) => Promise<void>;
