// The debugging flags of "board run", and "board disassemble".

import { FileError, UserError } from '../../base/index.ts';
import {
  Debugger,
  differenceText,
  disassembleAll,
  instructionLine,
  type Machine,
  readPacked,
  readRom,
  type Registers,
} from '../../board/index.ts';
import { expandHome, writeWhole } from '../../files/index.ts';
import type { Context } from '../command.ts';
import { checkOutputs } from './output.ts';
import { pathIn } from './setup.ts';

type Flags = Context['flags'];
type Run = Pick<Context, 'flags' | 'terminal'>;

/** About two seconds of a busy Z80, and 100 MB. */
const MAX_TRACE_LINES = 1_000_000;
const LINES_PER_CHUNK = 4096;

function numberOf(text: string, flag: string, max: number): number {
  if (/^(0x[\da-f]+|0|[1-9]\d*)$/i.test(text) && Number(text) <= max) return Number(text);
  throw new UserError(`${flag} takes a number up to 0x${max.toString(16)}, such as 256 or 0x100, not "${text}".`);
}

function dumpRange({ dumpFrom }: Flags): Parameters<Debugger['dump']> {
  if (dumpFrom === undefined) return [];
  const [memory, ...numbers] = String(dumpFrom).split(':');
  if (numbers.length > 2) throw new UserError('Write --dump-from as MEMORY:ADDRESS:LENGTH, such as cpu:0x8000:256.');
  const [address, length] = numbers.map((text) => numberOf(text, '--dump-from', 2 ** 30));
  return [memory, address, length];
}

function checkFlags(flags: Flags): void {
  if (flags.dumpFrom !== undefined && flags.dump === undefined)
    throw new UserError('--dump-from needs a file to write, given with --dump.');
  const clash = ['record', 'loadState', 'input', 'set'].find((name) => flags[name] !== undefined);
  if (flags.replay !== undefined && clash) {
    const other = clash === 'loadState' ? 'load-state' : clash;
    throw new UserError(`A replay brings its own start and input, so leave out --${other}.`);
  }
}

/** One run under the debugger. Whatever can be refused is refused here, before the first frame. */
export class DebugRun {
  readonly debugger: Debugger;
  /** The length of the recording that is replayed. */
  readonly frames?: number;
  readonly #context: Run;
  readonly #trace: Buffer[] = [];
  #lines: string[] = [];

  /** `outputs` and `inputs` are the run's other files. */
  constructor(machine: Machine, context: Run, outputs: (string | undefined)[], inputs: (string | undefined)[]) {
    const { flags } = (this.#context = context);
    const paths = (...names: string[]): (string | undefined)[] => names.map((name) => pathIn(flags, name));
    const [state, replay] = paths('loadState', 'replay');
    checkFlags(flags);
    checkOutputs([...outputs, ...paths('record', 'dump', 'trace')], [...inputs, state, replay]);
    // A state may be saved over the one that was loaded: that is how one goes on with it.
    checkOutputs(paths('saveState'), [...outputs, ...inputs, replay, ...paths('record', 'dump', 'trace')]);

    const debug = (this.debugger = new Debugger(machine, { isRelease: flags.release === true }));
    if (flags.registers && !debug.view().processor)
      throw new UserError(`--registers needs a processor, and "${machine.definition.title}" has none.`);
    if (flags.dump !== undefined) debug.dump(...dumpRange(flags));
    for (const text of [flags.break ?? []].flat().flatMap((one) => String(one).split(',')))
      debug.setBreakpoint(numberOf(text, '--break', 0xffff));
    if (flags.trace !== undefined) debug.trace((line) => this.#note(line));
    if (state !== undefined) debug.loadState(readPacked(state), state);
    if (replay !== undefined) this.frames = debug.replay(readPacked(replay), replay);
    if (this.frames === 0) throw new FileError(replay!, 'it holds no frames; record for longer');
    if (flags.record !== undefined) debug.record();
  }

  /** Writes the files that were asked for, and gives what else was. Throws if a replay went astray. */
  finish(): { stoppedAt?: number; registers?: Registers } {
    const { flags } = this.#context;
    const debug = this.debugger;
    const write = (name: string, contents: () => (Uint8Array | string)[]): void => {
      if (flags[name] !== undefined) writeWhole(pathIn(flags, name)!, contents());
    };
    write('record', () => [debug.stopRecording()]);
    write('saveState', () => [debug.saveState()]);
    write('dump', () => [debug.dump(...dumpRange(flags))]);
    write('trace', () => [...this.#trace, this.#lines.join('')]);
    if (debug.replayDiffersAt) throw new FileError(pathIn(flags, 'replay')!, differenceText(debug.replayDiffersAt));
    const registers = debug.view().processor?.registers;
    return {
      ...(debug.isPaused && { stoppedAt: registers?.pairs.pc }),
      ...(flags.registers === true && { registers }),
    };
  }

  #note(line: string): void {
    const count = this.#lines.push(`${line}\n`);
    if (this.#trace.length * LINES_PER_CHUNK + count === MAX_TRACE_LINES) {
      this.debugger.trace(undefined);
      this.#context.terminal.warn('The trace ends after a million instructions. Start later, with --load-state.');
    }
    if (count < LINES_PER_CHUNK) return;
    this.#trace.push(Buffer.from(this.#lines.join('')));
    this.#lines = [];
  }
}

export function disassembleFile({ flags, words, terminal }: Context): void {
  if (words.length !== 1) throw new UserError('Name one ROM, binary or Intel hex: board disassemble z80_soc.rom');
  const origin = numberOf(String(flags.origin ?? 0), '--origin', 0xffff);
  const lines = disassembleAll(readRom(expandHome(words[0]!), 0x1_0000 - origin, true), origin);
  if (flags.json) terminal.json(lines);
  else terminal.print(lines.map(instructionLine).join('\n'));
}
