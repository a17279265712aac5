// The system on a chip of lessons 3 to 10: a Z80, its memory and the VGA controller, with reset and one interrupt.

import { MainMemory, romBytesOf } from '../chips/memory.ts';
import { FRAME_DOTS, PICTURE_DOT, type Vga, VSYNC_DOT } from '../chips/vga.ts';
import type { Z80 } from '../chips/z80/index.ts';
import type { Core, CoreDefinition, Framework, Pins, Signals } from '../core/index.ts';
import { Beam } from './beam.ts';
import { Decoder } from './decoder.ts';
import { type Clock, CPU_CLOCK, type SocLesson, type Wiring } from './wiring.ts';

export { CPU_CLOCK, type SocLesson, type Wiring } from './wiring.ts';

const CONFIG = 'Z80_SOC;;O1,Scanlines,On,Off;T2,Reset';
const STATUS = { softReset: 1n, noScanlines: 2n, osdReset: 4n };
const USER_BUTTON = 2;

/** How long reset outlasts its cause. */
const RESET_CYCLES = 255;
/** The two flip-flops that find the edge of the interrupt's source. */
const EDGE_CYCLES = 2;
const NEVER = Number.MAX_SAFE_INTEGER;

class Soc {
  isInFrame = false;
  /** T-states, on the Z80's count. */
  resetUntil = 0;
  interruptAt = NEVER;
  /** Of the present frame. */
  sleptCycles = 0;
  readonly blankAccesses = new Uint32Array(4);
  readonly activeAccesses = new Uint32Array(4);

  readonly #signals: Readonly<Signals>;
  readonly #hasOsd: boolean;
  readonly #beam = new Beam();
  readonly #memory: MainMemory;
  readonly #cpu: Z80;
  readonly #vga: Vga;
  readonly #wiring: Wiring;
  readonly #pins: Pins;
  /** Of the divider, in T-states. 0 without one. */
  readonly #period: number;

  constructor(lesson: SocLesson, framework: Framework) {
    this.#signals = framework.signals;
    this.#hasOsd = lesson.hasOsd ?? true;
    this.#memory = new MainMemory(lesson.memory ?? 'sdram', framework.sdram);
    const wire = (clock: Clock): Wiring => lesson.wire?.(framework, clock) ?? {};
    const { cpu, vga, wiring } = new Decoder(this.#memory, this.#beam, wire);
    this.#cpu = cpu;
    this.#vga = vga;
    this.#wiring = wiring;
    this.#pins = wiring.pins ?? {};
    this.#period = typeof wiring.interrupt === 'object' ? Math.round(CPU_CLOCK / wiring.interrupt.hertz) : 0;
    this.#reset(0);
  }

  toCore(): Core {
    const cpu = this.#cpu;
    const memory = this.#memory;
    const vga = this.#vga;
    const wiring = this.#wiring;
    const { audio, cursor } = wiring;
    return {
      video: vga.video,
      ...(audio && { audio }),
      pins: this.#pins,
      parts: { ...wiring.parts, cpu, memory, vga, ...(cursor && { cursor }), beam: this.#beam, soc: this },
      probe: { cpu, peek: (address) => memory.peek(address & 0xffff), step: () => this.#step() },
      sdramAccesses: { active: this.activeAccesses, blank: this.blankAccesses },
      run: () => this.#run(),
      restored: () => {
        memory.connect();
        vga.refresh();
        wiring.restored?.();
      },
      download: ({ bytes }) => {
        memory.load(bytes);
        this.#reset(cpu.cycles);
      },
      key: (word) => wiring.key?.(word),
      mouse: (word, extra) => wiring.mouse?.(word, extra),
      mount: (drive, device) => wiring.mount?.(drive, device),
    };
  }

  #run(): void {
    if (!this.isInFrame) this.#beginFrame();
    this.#runUntil(this.#beam.cyclesAt(PICTURE_DOT));
    this.#runUntil(this.#beam.cyclesAt(FRAME_DOTS));
    this.#endFrame();
  }

  #step(): boolean {
    if (!this.isInFrame) this.#beginFrame();
    const end = this.#beam.cyclesAt(FRAME_DOTS);
    this.#runUntil(Math.min(end, Math.max(this.#cpu.cycles, this.resetUntil) + 1));
    this.#vga.drawTo(this.#beam.dotAt(this.#cpu.cycles));
    if (this.#cpu.cycles >= end) this.#endFrame();
    return !this.isInFrame;
  }

  /** For a cause that lasts until the T-state `end`. */
  #reset(end: number): void {
    this.resetUntil = end + RESET_CYCLES;
    if (this.#period) this.interruptAt = this.resetUntil + Math.floor(this.#period / 2) + EDGE_CYCLES;
    else if (this.interruptAt < this.resetUntil) this.interruptAt = NEVER;
    this.#cpu.reset();
    this.#cpu.isInterrupting = false;
    this.#vga.reset();
    this.#wiring.reset?.();
  }

  #beginFrame(): void {
    const { reset, buttons, layers } = this.#signals;
    const status = this.#hasOsd ? this.#signals.status : this.#signals.status & STATUS.softReset;
    this.isInFrame = true;
    this.sleptCycles = this.blankAccesses[0] = this.activeAccesses[0] = 0;
    this.#vga.beginFrame(!(status & STATUS.noScanlines), layers);
    if (this.#wiring.interrupt === 'vsync') this.interruptAt = this.#beam.cyclesAt(VSYNC_DOT) + EDGE_CYCLES;
    if (reset || buttons & USER_BUTTON || status & (STATUS.softReset | STATUS.osdReset)) {
      this.#reset(this.#beam.cyclesAt(FRAME_DOTS));
    }
    this.#wiring.beginFrame?.();
  }

  #runUntil(end: number): void {
    const cpu = this.#cpu;
    const accesses = cpu.cycles < this.#beam.cyclesAt(PICTURE_DOT) ? this.blankAccesses : this.activeAccesses;
    cpu.cycles = Math.max(cpu.cycles, Math.min(end, this.resetUntil));
    while (cpu.cycles < end) {
      const slept = cpu.runUntil(Math.min(end, this.interruptAt));
      this.sleptCycles += slept;
      this.#memory.countReads(cpu.pc, slept / 4);
      if (cpu.cycles < this.interruptAt) continue;
      cpu.isInterrupting = true;
      this.interruptAt = this.#period ? this.interruptAt + this.#period : NEVER;
    }
    // All 64K lie in the first bank.
    accesses[0]! += this.#memory.takeSdramAccesses();
  }

  #endFrame(): void {
    this.#vga.drawTo(FRAME_DOTS);
    this.#wiring.endFrame?.(FRAME_DOTS / this.#vga.video.timing.clock);
    this.#pins.debugView = this.#debugView(this.#signals.debugBus) & 0xff;
    this.#beam.nextFrame();
    this.isInFrame = false;
  }

  #debugView(index: number): number {
    const cpu = this.#cpu;
    if (index & 0x80) return this.#wiring.debugView?.(index & 0x7f) ?? 0;
    if (index & 0x40) return this.#memory.peek(0x8000 | (index & 0x3f));
    const load = Math.round(100 - (100 * this.sleptCycles) / (cpu.cycles - this.#beam.start));
    const interrupts = (cpu.im << 4) | (+cpu.isHalted << 2) | (+cpu.isInterrupting << 1) | +cpu.iff1;
    return [0, load, cpu.pc >> 8, cpu.pc, cpu.sp >> 8, cpu.sp, interrupts][index] ?? 0;
  }
}

export function socLesson(lesson: SocLesson): CoreDefinition {
  const { id, title, drives = 0, hasEthernet = false, memory = 'sdram', hasOsd = true } = lesson;
  return {
    id,
    title,
    platform: 'mist',
    config: hasOsd ? CONFIG : '',
    romBytes: romBytesOf(memory),
    needsRom: true,
    drives,
    hasEthernet,
    create: (framework) => new Soc(lesson, framework).toCore(),
  };
}
