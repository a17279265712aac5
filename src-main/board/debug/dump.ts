import { UserError } from '../../base/index.ts';
import type { Machine } from '../host/machine.ts';

const DEFAULT_DUMP_BYTES = 0x1_0000;
const MAX_DUMP_BYTES = 128 << 20;

interface Source {
  size: number;
  read(address: number, into: Uint8Array): void;
}

/** What the processor sees, the two large memories, and each array of bytes in a chip, such as `vga.memory`. */
function sourcesOf({ core: { probe, parts }, sdram, ddr }: Machine): Map<string, Source> {
  const sources = new Map<string, Source>();
  if (probe) {
    sources.set('cpu', {
      size: 0x1_0000,
      read: (from, into) => into.forEach((_, at) => (into[at] = probe.peek(from + at))),
    });
  }
  sources.set('sdram', sdram).set('ddr', ddr);
  for (const [part, fields] of Object.entries(parts)) {
    for (const [name, bytes] of Object.entries(fields)) {
      if (!(bytes instanceof Uint8Array) || bytes.length === 0) continue;
      const read: Source['read'] = (from, into) => into.set(bytes.subarray(from, from + into.length));
      sources.set(`${part}.${name}`, { size: bytes.length, read });
    }
  }
  return sources;
}

/** By default, 64 KiB of what the processor sees, or else of SDRAM. */
export function dumpMemory(machine: Machine, name?: string, address = 0, length?: number): Uint8Array {
  const sources = sourcesOf(machine);
  const [first] = sources.keys();
  const source = sources.get((name ??= first!));
  if (!source) throw new UserError(`There is no memory "${name}". Choose from ${[...sources.keys()].join(', ')}.`);
  length ??= Math.min(DEFAULT_DUMP_BYTES, source.size - address);
  if (![address, length].every(Number.isInteger) || address < 0 || length < 1 || address + length > source.size)
    throw new UserError(`"${name}" has ${source.size} bytes. Choose an address and a length that lie within it.`);
  if (length > MAX_DUMP_BYTES)
    throw new UserError(`A dump holds ${MAX_DUMP_BYTES >> 20} MB at most. Take it in parts.`);
  const bytes = new Uint8Array(length);
  source.read(address, bytes);
  return bytes;
}
