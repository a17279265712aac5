export const SECTOR = 512;

/** The bytes behind a card. Callers stay within `size`, and every fault is thrown as a `FileError`. */
export interface Medium {
  readonly size: number;
  read(position: number, into: Uint8Array): void;
  /** Only an image that was opened for writing has it. */
  write?(position: number, from: Uint8Array): void;
  close?(): void;
}

/** Tells the user of something that does not stop the card from working. */
export type Warn = (path: string, cause: unknown) => void;

/** Gives the bytes to show in place of a file's own, or undefined to leave the file as it is. */
export type Convert = (name: string, read: () => Uint8Array) => Uint8Array | undefined;
