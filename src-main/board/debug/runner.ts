import type { Download } from '../core/index.ts';
import type { Machine } from '../host/machine.ts';
import type { Frame, Input } from '../host/model.ts';
import { DebugKeys } from './keys.ts';
import { Meters } from './meters.ts';
import type { Kind } from './packed-file.ts';
import { restoreSnapshot, type Snapshot, takeSnapshot } from './snapshot.ts';
import { Recorder, type Replay, type DisplaySignals, type RecordedEvent } from './input-recording.ts';

const USER_BUTTON = 2;
const FULL = 'The recording is full. Stop it to keep what it holds.';

/** These last one frame, and a core looks for them at its start. */
const isPulse = ({ kind }: Input): boolean => kind === 'trigger' || kind === 'reset' || kind === 'button';

/** Runs a machine by instructions or by frames. All input passes through it, so that all of it can be recorded. */
export class Runner {
  readonly meters = new Meters();
  readonly keys = new DebugKeys();
  /** For the user, with the next frame. */
  readonly messages: string[] = [];
  recorder?: Recorder;
  /** The one under way, and the latest. */
  replay?: Replay;
  lastReplay?: Replay;

  readonly #machine: Machine;
  readonly #resetBits: bigint;
  /** How many instructions of this frame have run. */
  readonly #place = { step: 0 };
  #waiting: Input[] = [];
  #ownDisplay?: DisplaySignals;

  constructor(machine: Machine) {
    this.#machine = machine;
    this.#resetBits = machine.config.entries.reduce(
      (bits, entry) =>
        entry.kind === 'trigger' && /reset/i.test(entry.label) ? bits | (1n << BigInt(entry.bit)) : bits,
      1n,
    );
    this.#listen();
  }

  input(input: Input): void {
    if (this.replay) {
      if (input.kind === 'osd') this.#ownDisplay!.isOsdOpen = input.isOpen;
    } else if (this.#place.step > 0 && isPulse(input)) this.#waiting.push(input);
    else {
      if (input.kind !== 'save') this.recorder?.add(this.#place.step, input);
      this.#machine.input(input);
    }
  }

  /** True if it was a debug key, which the core is not to see. */
  takeKey(code: string, isDown: boolean): boolean {
    const { signals } = this.#machine;
    const { display } = this.keys;
    // Layers and channels are the recording's to set, but what is shown over the picture is not.
    const isTaken = this.keys.take(code, isDown, this.replay ? { ...signals } : signals);
    if ((isTaken && isDown) || display !== this.keys.display) this.#recordBuses();
    return isTaken;
  }

  /** Runs one instruction, and gives the frame if that ended it. */
  step(): Frame | undefined {
    this.#prepare();
    this.#place.step++;
    return this.#machine.core.probe!.step() ? this.#endFrame(this.#machine.endFrame()) : undefined;
  }

  /** Runs to the end of this frame. */
  finish(): Frame {
    this.#prepare();
    while (this.replay?.hasMoreInFrame && this.#machine.core.probe) {
      const frame = this.step();
      if (frame) return frame;
    }
    return this.#endFrame(this.#machine.runFrame());
  }

  snapshot(): Snapshot {
    return takeSnapshot(this.#machine, { meters: this.meters, place: this.#place });
  }

  restore(snapshot: Snapshot, name: string, kind: Kind): void {
    restoreSnapshot(this.#machine, { meters: this.meters, place: this.#place }, snapshot, name, kind);
    this.#waiting = [];
    this.stopReplay();
  }

  record(): void {
    const start = this.snapshot();
    // The scaler's memory is not saved. This way it starts here as it will in the replay.
    this.restore(start, 'The board', 'recording');
    this.recorder = new Recorder(start, this.#displaySignals(), () => this.messages.push(FULL));
    this.#recordBuses();
  }

  play(replay: Replay, name: string): void {
    this.restore(replay.recording.start, name, 'recording');
    this.#ownDisplay = this.#displaySignals();
    Object.assign(this.#machine.signals, replay.recording.room);
    this.replay = this.lastReplay = replay;
    if (replay.length === 0) this.stopReplay();
  }

  stopReplay(): void {
    if (this.replay) Object.assign(this.#machine.signals, this.#ownDisplay);
    this.replay = undefined;
  }

  #displaySignals(): DisplaySignals {
    const { isOsdOpen, screen } = this.#machine.signals;
    return { isOsdOpen, screen };
  }

  #recordBuses(): void {
    const { layers, channels, debugBus } = this.#machine.signals;
    this.recorder?.add(this.#place.step, { kind: 'debug', layers, channels, debugBus, display: this.keys.display });
  }

  /** Wraps the core's download, upload and mouse methods, to meter and record them whoever calls them. */
  #listen(): void {
    const { core } = this.#machine;
    const download = core.download?.bind(core);
    const upload = core.upload?.bind(core);
    const mouse = core.mouse?.bind(core);
    core.mouse = (word, extra) => {
      this.meters.mouseWord = word;
      mouse?.(word, extra);
    };
    core.download &&= (file: Download) => {
      this.recorder?.add(this.#place.step, { kind: 'download', ...file });
      this.meters.noteTransfer(file.index === 0 ? 'rom' : 'cart');
      if (file.index === 0) this.#noteReset();
      download!(file);
    };
    core.upload &&= (index) => {
      this.meters.noteTransfer('ram');
      return upload!(index);
    };
  }

  #noteReset(): void {
    this.meters.frames = 0;
    this.#machine.signals.layers = 0x0f;
  }

  #prepare(): void {
    if (this.replay) for (const event of this.replay.due(this.#place.step)) this.#apply(event);
    if (this.#place.step > 0) return;
    const { signals, definition } = this.#machine;
    const isUserReset = definition.platform === 'mist' && signals.buttons & USER_BUTTON;
    if (signals.reset || signals.status & this.#resetBits || isUserReset) this.#noteReset();
    this.meters.beginFrame(this.#machine);
  }

  #apply(event: RecordedEvent): void {
    const { core, ddr, signals } = this.#machine;
    if (event.kind === 'debug') {
      const { layers, channels, debugBus, display } = event;
      Object.assign(signals, { layers, channels, debugBus });
      this.keys.display = display;
    } else if (event.kind === 'download') {
      if (event.address !== undefined) ddr.write(event.address, event.bytes);
      core.download?.(event);
    } else this.#machine.input(event);
  }

  #endFrame(frame: Frame): Frame {
    const { replay } = this;
    this.#place.step = 0;
    this.meters.endFrame(this.#machine, frame);
    this.recorder?.endFrame(frame);
    if (replay) {
      replay.endFrame(frame);
      if (replay.differsAt === replay.frames) this.messages.push(differenceText(replay.differsAt));
      if (replay.frames === replay.length) {
        this.stopReplay();
        this.messages.push('The replay has ended.');
      }
    }
    if (this.#waiting.length > 0) for (const input of this.#waiting.splice(0)) this.input(input);
    return frame;
  }
}

export const differenceText = (frame: number): string =>
  `Frame ${frame} of the replay is not as recorded. Use the card, disks and Cartwright that it was made with.`;
