// A machine's whole state, as plain data.

import * as v from 'valibot';

import { FileError } from '../../base/index.ts';
import type { HostState, Machine } from '../host/machine.ts';
import { PAGE_BYTES, type SparseMemory } from '../host/memory.ts';
import { isStatus } from '../host/store.ts';
import { arrayType, damaged, type Kind, type TypedArray } from './packed-file.ts';

type Field = number | boolean | number[] | TypedArray;
type StateParts = Record<string, object>;

const isField = (value: unknown): value is Field =>
  typeof value === 'number' ||
  typeof value === 'boolean' ||
  arrayType(value) !== undefined ||
  (Array.isArray(value) && value.every((one) => typeof one === 'number'));

export const COUNT = v.pipe(v.number(), v.safeInteger(), v.minValue(0));
const PARTS = v.record(v.string(), v.record(v.string(), v.custom<Field>(isField)));
const PAGES = v.array(v.tuple([COUNT, v.custom<Uint8Array>((page) => page instanceof Uint8Array)]));

export const SNAPSHOT = v.object({
  core: v.pipe(v.string(), v.maxLength(100)),
  parts: PARTS,
  /** The debugger's own. */
  debugger: PARTS,
  host: v.unknown(),
  sdram: PAGES,
  ddr: PAGES,
});
export type Snapshot = v.InferOutput<typeof SNAPSHOT>;

function copyOf(parts: StateParts): Snapshot['parts'] {
  const copy = (field: Field): Field =>
    typeof field !== 'object' ? field : Buffer.isBuffer(field) ? new Uint8Array(field) : field.slice();
  const fields = (part: object): Record<string, Field> =>
    Object.fromEntries(Object.entries(part).flatMap(([name, value]) => (isField(value) ? [[name, copy(value)]] : [])));
  return Object.fromEntries(Object.entries(parts).map(([name, part]) => [name, fields(part)]));
}

const EMPTY_PAGE = Buffer.alloc(PAGE_BYTES);

function pagesOf({ pages }: SparseMemory): Snapshot['sdram'] {
  const used = [...pages].filter(([, page]) => !EMPTY_PAGE.equals(page)).sort(([a], [b]) => a - b);
  return used.map(([index, page]) => [index, page.slice()]);
}

export function takeSnapshot(machine: Machine, own: StateParts): Snapshot {
  return {
    core: machine.definition.id,
    parts: copyOf(machine.core.parts),
    debugger: copyOf(own),
    host: machine.hostState(),
    sdram: pagesOf(machine.sdram),
    ddr: pagesOf(machine.ddr),
  };
}

/** `saved` in the shape of `now`, with what an older release did not store taken from `now`. Throws if it does not fit. */
function shapedLike(now: unknown, saved: unknown, path: string): unknown {
  const shape = (value: unknown): string =>
    ArrayBuffer.isView(value) ? `${arrayType(value)} ${value.byteLength}` : Object.prototype.toString.call(value);
  if (saved === undefined) return now;
  if (shape(now) !== shape(saved)) throw new Error(`${path} does not fit`);
  if (Array.isArray(now)) {
    if (typeof now[0] !== 'object') return saved;
    if ((saved as unknown[]).length !== now.length) throw new Error(`${path} does not fit`);
    return now.map((one, at) => shapedLike(one, (saved as unknown[])[at], `${path}.${at}`));
  }
  if (typeof now !== 'object' || now === null || ArrayBuffer.isView(now)) return saved;
  const fields = saved as Record<string, unknown>;
  return Object.fromEntries(
    Object.entries(now).map(([name, one]) => [name, shapedLike(one, fields[name], path ? `${path}.${name}` : name)]),
  );
}

/** Copies saved fields into the live parts, in place, because chips share their arrays. */
function putParts(parts: StateParts, saved: Snapshot['parts']): void {
  for (const [partName, fields] of Object.entries(saved)) {
    const part = parts[partName] as Record<string, Field>;
    for (const [name, value] of Object.entries(fields)) {
      const live = part[name]!;
      if (typeof live !== 'object') part[name] = value;
      else if (!Array.isArray(live)) live.set(value as TypedArray);
      else {
        live.length = 0;
        for (const one of value as number[]) live.push(one);
      }
    }
  }
}

function put(machine: Machine, own: StateParts, snapshot: Snapshot): void {
  const host = snapshot.host as HostState;
  machine.sdram.restore(snapshot.sdram);
  machine.ddr.restore(snapshot.ddr);
  putParts(machine.core.parts, snapshot.parts);
  putParts(own, snapshot.debugger);
  // The core's outputs follow from the host's signals, and some of those follow from the core's pins.
  machine.restoreHost(host);
  machine.core.restored?.();
  machine.restoreHost(host);
  // Gives the scaler the field that the next one is woven with.
  machine.present();
}

/** Puts a snapshot into the machine. If it throws, the machine is as it was. */
export function restoreSnapshot(machine: Machine, own: StateParts, snapshot: Snapshot, name: string, kind: Kind): void {
  const { id } = machine.definition;
  if (snapshot.core !== id) {
    const other = JSON.stringify(snapshot.core);
    throw new FileError(name, `this ${kind} belongs to lesson ${other}, not to "${id}"; start that one to use it`);
  }
  for (const memory of ['sdram', 'ddr'] as const) {
    const pages = machine[memory].size / PAGE_BYTES;
    if (snapshot[memory].some(([index, page]) => index >= pages || page.length !== PAGE_BYTES))
      throw damaged(name, kind, `${memory} does not fit`);
  }
  const before = takeSnapshot(machine, own);
  let fitted: Snapshot;
  try {
    fitted = shapedLike({ ...before, sdram: [], ddr: [] }, snapshot, '') as Snapshot;
    const { status, pulses } = fitted.host as HostState;
    if (!isStatus(status) || !isStatus(pulses)) throw new Error('host.status does not fit');
  } catch (error) {
    throw damaged(name, kind, (error as Error).message);
  }
  try {
    put(machine, own, fitted);
  } catch {
    put(machine, own, before);
    throw damaged(name, kind, 'the core cannot be in such a state');
  }
}
