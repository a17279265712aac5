import path from 'node:path';

import { UserError } from '../../base/index.ts';
import { hex } from '../bytes.ts';
import type { Probe } from '../core/index.ts';
import type { Machine } from '../host/machine.ts';
import type { Frame, Input } from '../host/model.ts';
import { disassemble, instructionLine } from './disassembler.ts';
import { dumpMemory } from './dump.ts';
import { systemInfo, targetInfo } from './info.ts';
import type { DebugView, Instruction } from './model.ts';
import { Overlay } from './overlay.ts';
import { pack, unpack } from './packed-file.ts';
import { pairsLine, registersOf } from './registers.ts';
import { watchRom } from './rom-watcher.ts';
import { Runner } from './runner.ts';
import { SNAPSHOT } from './snapshot.ts';
import { Replay } from './input-recording.ts';

const SHOWN_INSTRUCTIONS = 16;
const SHOWN_BYTES = 128;

/** Runs a machine and passes it input, with the debug keys, the display, and all that stops or rewinds it. */
export class Debugger {
  isPaused = false;

  readonly #machine: Machine;
  readonly #isRelease: boolean;
  readonly #runner: Runner;
  readonly #overlay = new Overlay();
  readonly #breakpoints = new Set<number>();
  /** The T-state at which it last stopped. A breakpoint there must let it go on. */
  #stoppedAt = -1;
  #trace?: (line: string) => void;
  #stopWatching?: () => void;

  constructor(machine: Machine, { isRelease = false }: { isRelease?: boolean } = {}) {
    this.#machine = machine;
    this.#isRelease = isRelease;
    this.#runner = new Runner(machine);
  }

  /** Runs one frame. While paused, or at a breakpoint, it gives the current picture with no sound. */
  runFrame(): Frame {
    return this.#addOverlay(this.isPaused ? undefined : this.#run());
  }

  input(input: Input): void {
    if (input.kind === 'osd' && input.isOpen) this.#runner.keys.releaseAll();
    if (input.kind === 'key' && !this.#isRelease && this.#runner.takeKey(input.code, input.isDown)) return;
    this.#runner.input(input);
  }

  pause(): void {
    this.isPaused = true;
  }

  resume(): void {
    this.isPaused = false;
  }

  /** Runs one instruction. A halted processor is run until it wakes, or to the end of the frame. */
  stepInstruction(): Frame {
    const { cpu } = this.#probe('Stepping');
    const wasHalted = cpu.isHalted;
    let frame: Frame | undefined;
    do frame = this.#step();
    while (!frame && wasHalted && cpu.isHalted);
    this.#stop();
    return this.#addOverlay(frame);
  }

  /** Runs to the end of this frame, or to a breakpoint before it, and pauses. */
  stepFrame(): Frame {
    this.#refuseInRelease('Stepping');
    const frame = this.#run();
    this.isPaused = true;
    return this.#addOverlay(frame);
  }

  /** It pauses before the instruction at `address` runs. */
  setBreakpoint(address: number, isSet = true): void {
    this.#probe('A breakpoint');
    if (address !== (address & 0xffff)) throw new UserError('A breakpoint needs an address from 0 to 0xffff.');
    this.#breakpoints[isSet ? 'add' : 'delete'](address);
  }

  /** Gives `take` a line before each instruction: its T-state, its text and the registers. */
  trace(take: ((line: string) => void) | undefined): void {
    if (take) this.#probe('A trace');
    this.#trace = take;
  }

  /** `address` is where the memory shown starts. Default: at the stack pointer. */
  view(address?: number): DebugView {
    const { layers, channels, debugBus } = this.#machine.signals;
    const { meters, keys, recorder, replay } = this.#runner;
    const view: DebugView = {
      isPaused: this.isPaused,
      frames: meters.frames,
      layers,
      channels,
      debugBus,
      display: keys.display,
      value: this.#value(),
      recordingState: recorder ? 'recording' : replay ? 'replaying' : undefined,
      breakpoints: [...this.#breakpoints].sort((a, b) => a - b),
    };
    const { probe } = this.#machine.core;
    if (!probe) return view;
    const disassembly: Instruction[] = [];
    for (let at = probe.cpu.pc; disassembly.length < SHOWN_INSTRUCTIONS; at += disassembly.at(-1)!.bytes.length) {
      disassembly.push(disassemble((address) => probe.peek(address), at & 0xffff));
    }
    const start = (address ?? probe.cpu.sp & ~0xf) & 0xffff;
    const bytes = Array.from({ length: SHOWN_BYTES }, (_, at) => probe.peek((start + at) & 0xffff));
    return {
      ...view,
      processor: { registers: registersOf(probe.cpu), disassembly, memory: { address: start, bytes } },
    };
  }

  /** `memory` is `cpu`, `sdram`, `ddr`, or a chip's own, such as `vga.memory`. */
  dump(memory?: string, address?: number, length?: number): Uint8Array {
    this.#refuseInRelease('A memory dump');
    return dumpMemory(this.#machine, memory, address, length);
  }

  /** Starts a recording from the present state. */
  record(): void {
    this.#refuseInRelease('Recording');
    this.#refuseWhileRecording();
    this.#runner.record();
  }

  stopRecording(): Uint8Array {
    const { recorder } = this.#runner;
    if (!recorder) throw new UserError('Nothing is being recorded.');
    this.#runner.recorder = undefined;
    return recorder.toBytes();
  }

  /** Goes to a recording's start, and gives its length in frames. Until it ends, other input is ignored. */
  replay(bytes: Uint8Array, name: string): number {
    this.#refuseInRelease('Replay');
    this.#refuseWhileRecording();
    const replay = new Replay(bytes, name);
    this.#runner.play(replay, name);
    this.#stoppedAt = -1;
    return replay.length;
  }

  stopReplay(): void {
    this.#runner.stopReplay();
  }

  /** The first frame of the latest replay, from 1, whose picture or sound was not as recorded. */
  get replayDiffersAt(): number | undefined {
    return this.#runner.lastReplay?.differsAt;
  }

  saveState(): Uint8Array {
    return pack('save state', this.#runner.snapshot());
  }

  /** Loads a save state; `name` is for errors. If it is refused, nothing has changed. */
  loadState(bytes: Uint8Array, name: string): void {
    this.#refuseWhileRecording();
    this.#runner.restore(unpack('save state', SNAPSHOT, bytes, name), name, 'save state');
    this.#stoppedAt = -1;
  }

  /** Until `close`, loads the ROM again whenever its file changes, and says so in a frame's `info`. */
  watchRom(interval?: number): void {
    if (this.#isRelease) return;
    const current = (): string | undefined => this.#machine.romPath;
    this.#stopWatching ??= watchRom(current, () => this.#reload(current()!), interval);
  }

  /** The machine is the caller's to close. */
  close(): void {
    this.#stopWatching?.();
    this.#stopWatching = undefined;
  }

  #reload(file: string): void {
    const { messages } = this.#runner;
    try {
      this.#machine.loadRom(file);
      this.#runner.stopReplay();
      this.#stoppedAt = -1;
      messages.push(`Loaded ${path.basename(file)} again.`);
    } catch (error) {
      if (!(error instanceof UserError)) throw error;
      messages.push(`${error.message}. The old program goes on.`);
    }
  }

  #refuseInRelease(what: string): void {
    if (this.#isRelease) throw new UserError(`${what} is off in release mode. Turn release mode off to use it.`);
  }

  #refuseWhileRecording(): void {
    if (this.#runner.recorder) throw new UserError('A recording is under way. Stop it first.');
  }

  #probe(what: string): Probe {
    this.#refuseInRelease(what);
    const { core, definition } = this.#machine;
    if (!core.probe) throw new UserError(`${what} needs a processor, and "${definition.title}" has none.`);
    return core.probe;
  }

  #stop(): void {
    this.isPaused = true;
    this.#stoppedAt = this.#machine.core.probe!.cpu.cycles;
  }

  /** Undefined if a breakpoint came before the end of the frame. */
  #run(): Frame | undefined {
    if (this.#breakpoints.size === 0 && !this.#trace) return this.#runner.finish();
    const { cpu } = this.#machine.core.probe!;
    while (cpu.isHalted || !this.#breakpoints.has(cpu.pc) || cpu.cycles === this.#stoppedAt) {
      const frame = this.#step();
      if (frame) return frame;
    }
    this.#stop();
    this.#runner.messages.push(`Stopped at 0x${hex(cpu.pc, 4)}.`);
    return undefined;
  }

  #step(): Frame | undefined {
    const probe = this.#machine.core.probe!;
    if (this.#trace && !probe.cpu.isHalted) {
      const instruction = instructionLine(disassemble((address) => probe.peek(address), probe.cpu.pc));
      const pairs = pairsLine(registersOf(probe.cpu), ['af', 'bc', 'de', 'hl', 'ix', 'iy', 'sp']);
      this.#trace(`${String(probe.cpu.cycles).padStart(10)}  ${instruction.padEnd(38)} ${pairs}`);
    }
    return this.#runner.step();
  }

  #value(): number {
    const machine = this.#machine;
    const { keys, meters } = this.#runner;
    if (keys.display === 'system') return systemInfo(machine.signals.debugBus, machine, meters);
    return keys.display === 'target' ? targetInfo(machine) : (machine.core.pins.debugView ?? 0) & 0xff;
  }

  #addOverlay(frame = this.#machine.present()): Frame {
    const { messages, keys } = this.#runner;
    if (messages.length > 0) frame.info = [frame.info ?? [], ...messages.splice(0)].flat().join('\n');
    if (this.#isRelease) return frame;
    frame.picture = this.#overlay.over(frame.picture, this.#machine.signals.debugBus, keys.display, this.#value());
    return frame;
  }
}
