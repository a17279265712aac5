import { promisify } from 'node:util';

/** What differs between the three systems' PC/SC. */
interface Abi {
  file: string;
  dword: string;
  long: string;
  handle: string;
  maxAtrBytes: number;
  isPacked: boolean;
  /** Takes UTF-16 names, in functions that end in W. */
  isWide: boolean;
}

const PCSC_LITE: Abi = {
  file: 'libpcsclite.so.1',
  dword: 'unsigned long',
  long: 'long',
  handle: 'long',
  maxAtrBytes: 33,
  isPacked: false,
  isWide: false,
};

const WITH_32_BIT_LONG = { ...PCSC_LITE, dword: 'uint32_t', long: 'int32_t', handle: 'int32_t' };
const ABIS: Partial<Record<NodeJS.Platform, Abi>> = {
  darwin: { ...WITH_32_BIT_LONG, file: '/System/Library/Frameworks/PCSC.framework/PCSC', isPacked: true },
  win32: { ...WITH_32_BIT_LONG, file: 'winscard.dll', handle: 'uintptr_t', maxAtrBytes: 36, isWide: true },
};

export const abiOf = (platform: NodeJS.Platform): Abi => ABIS[platform] ?? PCSC_LITE;

export const ERRORS = {
  cancelled: 0x80100002,
  unknownReader: 0x80100009,
  timeout: 0x8010000a,
  sharingViolation: 0x8010000b,
  readerUnavailable: 0x80100017,
  noReaders: 0x8010002e,
  cardWasReset: 0x80100068,
  securityViolation: 0x8010006a,
};

export class PcscError extends Error {
  readonly code: number;

  constructor(call: string, code: number) {
    super(`SCard${call} failed with 0x${code.toString(16)}`);
    this.code = code;
  }
}

export function isPcscError(error: unknown, ...codes: number[]): boolean {
  return error instanceof PcscError && codes.includes(error.code);
}

export type Handle = number | bigint;

export type Call =
  | 'EstablishContext'
  | 'ReleaseContext'
  | 'ListReaders'
  | 'GetStatusChange'
  | 'Cancel'
  | 'Connect'
  | 'Reconnect'
  | 'Disconnect'
  | 'Status'
  | 'BeginTransaction'
  | 'EndTransaction'
  | 'Transmit';

export interface Library {
  abi: Abi;
  /** The size of SCARD_IO_REQUEST, which holds it. */
  requestSize: number;
  /** Runs on the thread pool, and throws a `PcscError` for anything but success. */
  call(name: Call, ...args: unknown[]): Promise<void>;
  /** Blocks, for when the process is ending and no callback will run again. */
  cancelNow(context: Handle): void;
}

export async function loadLibrary(abi = abiOf(process.platform)): Promise<Library> {
  const { default: koffi } = await import('koffi');
  const library = koffi.load(abi.file);
  const { dword, handle } = abi;
  const text = abi.isWide ? 'str16' : 'str';
  const bytes = 'void *';
  const struct = abi.isPacked ? koffi.pack : koffi.struct;
  const state = struct({
    reader: text,
    userData: 'void *',
    current: dword,
    event: dword,
    atrLength: dword,
    atr: koffi.array('uint8_t', abi.maxAtrBytes, 'Typed'),
  });
  const request = struct({ protocol: dword, size: dword });
  const outDword = koffi.out(koffi.pointer(dword));
  const length = koffi.inout(koffi.pointer(dword));
  const outHandle = koffi.out(koffi.pointer(handle));

  const declare = (name: string, ...parameters: Parameters<typeof library.func>[3]): ReturnType<typeof library.func> =>
    library.func('__stdcall', `SCard${name}`, abi.long, parameters);
  const W = abi.isWide ? 'W' : '';
  const functions = {
    EstablishContext: declare('EstablishContext', dword, bytes, bytes, outHandle),
    ReleaseContext: declare('ReleaseContext', handle),
    ListReaders: declare(`ListReaders${W}`, handle, bytes, bytes, length),
    GetStatusChange: declare(`GetStatusChange${W}`, handle, dword, koffi.inout(koffi.pointer(state)), dword),
    Cancel: declare('Cancel', handle),
    Connect: declare(`Connect${W}`, handle, text, dword, dword, outHandle, outDword),
    Reconnect: declare('Reconnect', handle, dword, dword, dword, outDword),
    Disconnect: declare('Disconnect', handle, dword),
    Status: declare(`Status${W}`, handle, bytes, length, outDword, outDword, bytes, length),
    BeginTransaction: declare('BeginTransaction', handle),
    EndTransaction: declare('EndTransaction', handle, dword),
    Transmit: declare('Transmit', handle, koffi.pointer(request), bytes, dword, bytes, bytes, length),
  };

  return {
    abi,
    requestSize: koffi.sizeof(request),
    async call(name, ...args) {
      // Where LONG has 32 bits, the codes are negative.
      const code = Number(await promisify(functions[name].async)(...args)) >>> 0;
      if (code !== 0) throw new PcscError(name, code);
    },
    cancelNow: (context) => void functions.Cancel(context),
  };
}
