// A recording: the state that it starts from, all that came in from outside, and a checksum of each frame that came out.

import { crc32 } from 'node:zlib';

import * as v from 'valibot';

import type { Frame } from '../host/model.ts';
import { damaged, pack, unpack } from './packed-file.ts';
import { COUNT, SNAPSHOT, type Snapshot } from './snapshot.ts';

/** Of events and checksums as text, which leaves the file room for its start state. */
const MAX_RECORDING_BYTES = 32 << 20;

const upTo = (most: number): v.GenericSchema<number> => v.pipe(COUNT, v.maxValue(most));
const kind = <K extends string, E extends v.ObjectEntries>(
  name: K,
  entries: E,
): v.ObjectSchema<E & { kind: v.LiteralSchema<K, undefined> }, undefined> =>
  v.object({ ...entries, kind: v.literal(name) });
const list = <T>(item: v.GenericSchema<T>): v.GenericSchema<unknown, readonly T[]> => v.array(item);
const number = v.number();
const text = v.string();
const flag = v.boolean();

const EVENT = v.variant('kind', [
  kind('key', { code: text, isDown: flag }),
  kind('mouse', { x: number, y: number, buttons: number, wheel: number }),
  kind('pad', { player: number, pad: v.object({ held: list(text), axes: list(number) }) }),
  kind('paddle', { player: number, position: number }),
  kind('spinner', { player: number, turn: number }),
  kind('button', { button: v.picklist(['user', 'reset']), isDown: flag }),
  kind('osd', { isOpen: flag }),
  kind('status', { status: text }),
  kind('trigger', { bit: number }),
  kind('reset', {}),
  kind('setting', { name: text, value: text }),
  kind('eject', { drive: number }),
  kind('uart', { bytes: list(number) }),
  kind('userPort', { pins: number }),
  // The rest do not pass through `Machine.input`.
  kind('download', {
    index: upTo(0xffff),
    extension: text,
    bytes: v.custom<Uint8Array>((bytes) => bytes instanceof Uint8Array),
    address: v.optional(COUNT),
  }),
  kind('debug', {
    layers: upTo(0x0f),
    channels: upTo(0x3f),
    debugBus: upTo(0xff),
    display: v.picklist(['view', 'system', 'target']),
  }),
]);
export type RecordedEvent = v.InferOutput<typeof EVENT>;

const RECORDING = v.object({
  start: SNAPSHOT,
  /** The signals about the host's display, which a save state leaves as they are. */
  room: v.object({ isOsdOpen: flag, screen: v.object({ width: upTo(0xffff), height: upTo(0xffff) }) }),
  /** Each after so many frames of the recording, and so many instructions of the next. */
  events: v.array(v.tuple([COUNT, COUNT, EVENT])),
  sums: v.array(COUNT),
});
type InputRecording = v.InferOutput<typeof RECORDING>;
export type DisplaySignals = InputRecording['room'];

function sumOf({ picture: { pixels, width, height }, sound }: Frame): number {
  const sum = crc32(new Uint8Array(pixels.buffer, pixels.byteOffset, 4 * width * height));
  return sound.length > 0 ? crc32(new Uint8Array(sound.buffer, sound.byteOffset, sound.byteLength), sum) : sum;
}

export class Recorder {
  readonly #recording: InputRecording;
  readonly #onFull: () => void;
  #free = MAX_RECORDING_BYTES;

  /** Once full it takes no more, and keeps what it has. */
  constructor(start: Snapshot, room: DisplaySignals, onFull: () => void) {
    this.#recording = { start, room, events: [], sums: [] };
    this.#onFull = onFull;
  }

  add(step: number, event: RecordedEvent): void {
    const size = event.kind === 'download' ? 100 + 1.34 * event.bytes.length : JSON.stringify(event).length;
    if (this.#fits(20 + size)) this.#recording.events.push([this.#recording.sums.length, step, structuredClone(event)]);
  }

  endFrame(frame: Frame): void {
    if (this.#fits(11)) this.#recording.sums.push(sumOf(frame));
  }

  #fits(bytes: number): boolean {
    if (this.#free >= 0 && (this.#free -= bytes) < 0) this.#onFull();
    return this.#free >= 0;
  }

  toBytes(): Uint8Array {
    return pack('recording', this.#recording);
  }
}

export class Replay {
  readonly recording: InputRecording;
  frames = 0;
  /** The first frame, from 1, that was not as recorded. */
  differsAt?: number;
  #next = 0;

  constructor(bytes: Uint8Array, name: string) {
    this.recording = unpack('recording', RECORDING, bytes, name);
    let lastFrame = 0;
    let lastStep = 0;
    for (const [frame, step] of this.recording.events) {
      if (frame < lastFrame || (frame === lastFrame && step < lastStep) || frame > this.length)
        throw damaged(name, 'recording', 'its inputs are out of order');
      lastFrame = frame;
      lastStep = step;
    }
  }

  get length(): number {
    return this.recording.sums.length;
  }

  /** Something happened in this frame while the recording stood between two of its instructions. */
  get hasMoreInFrame(): boolean {
    return this.recording.events[this.#next]?.[0] === this.frames;
  }

  *due(step: number): Generator<RecordedEvent> {
    for (let entry; (entry = this.recording.events[this.#next]); this.#next++) {
      if (entry[0] > this.frames || (entry[0] === this.frames && entry[1] > step)) return;
      yield entry[2];
    }
  }

  endFrame(frame: Frame): void {
    if (sumOf(frame) !== this.recording.sums[this.frames++]) this.differsAt ??= this.frames;
  }
}
