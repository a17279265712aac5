/** Bytes that a copier or an emulator format puts before a ROM, and that some DATs do not count. */
export interface Header {
  size: number;
  /** The usual extension with the header, and without it. */
  extension: string;
  bareExtension: string;
  /** Extensions that promise there is no header. */
  neverOn: readonly string[];
  recognise(head: Buffer, size: number): boolean;
}

const says = (head: Buffer, at: number, text: string): boolean =>
  head[at] === text.charCodeAt(0) && head.toString('latin1', at, at + text.length) === text;

export const HEADERS = {
  a78: {
    size: 128,
    extension: '.a78',
    bareExtension: '.a78',
    neverOn: ['.bin'],
    recognise: (head) => says(head, 1, 'ATARI7800'),
  },
  lnx: {
    size: 64,
    extension: '.lnx',
    bareExtension: '.lyx',
    neverOn: ['.lyx'],
    recognise: (head) => says(head, 0, 'LYNX'),
  },
  nes: {
    size: 16,
    extension: '.nes',
    bareExtension: '.nes',
    neverOn: ['.unh'],
    recognise: (head) => says(head, 0, 'NES\x1a'),
  },
  fds: {
    size: 16,
    extension: '.fds',
    bareExtension: '.fds',
    neverOn: [],
    recognise: (head) => says(head, 0, 'FDS\x1a'),
  },
  // Copiers wrote anything here, so the size is the evidence: cartridges come in whole kilobytes.
  smc: {
    size: 512,
    extension: '.smc',
    bareExtension: '.sfc',
    neverOn: ['.sfc'],
    recognise: (head, size) =>
      size % 1024 === 512 ||
      says(head, 0, 'GAME DOCTOR SF 3') ||
      (size % 1024 !== 0 && head.subarray(3, 512).every((byte) => byte === 0)),
  },
} as const satisfies Record<string, Header>;

export type HeaderKind = keyof typeof HEADERS;

const KINDS = Object.keys(HEADERS) as HeaderKind[];

/** Detects a ROM's header. `head` is the file's first 512 bytes or more, or all of a shorter one. */
export function headerOf(head: Buffer, size: number): HeaderKind | undefined {
  return KINDS.find((kind) => size > HEADERS[kind].size && HEADERS[kind].recognise(head, size));
}

/** Whether an entry of an archive is worth opening to look for a header. */
export function mayHaveHeader(extension: string, size: number): boolean {
  return size % 1024 !== 0 || KINDS.some((kind) => HEADERS[kind].extension === extension);
}
