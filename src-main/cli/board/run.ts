import { setImmediate as yieldToEvents } from 'node:timers/promises';

import { FileError, UserError } from '../../base/index.ts';
import { chooseByName, type Frame, Machine, readInputScript, registersText, type Step } from '../../board/index.ts';
import { writeWhole } from '../../files/index.ts';
import type { Context } from '../command.ts';
import { DebugRun } from './debug.ts';
import { usesNetwork, NetworkRun } from './network.ts';
import { MAX_SOUND_SECONDS, writePng, writeWav } from './output.ts';
import { choicesOf, framesOf, pathIn, setupOf } from './setup.ts';

/** How often the loop lets Ctrl-C in. */
const FRAMES_PER_YIELD = 64;

/** What runs frames and takes input: the machine, or something that stands in front of it. */
type Driver = Pick<Machine, 'runFrame' | 'input'>;

function perform(machine: Machine, driver: Driver, action: Step['action']): void {
  const input = action.kind === 'set' ? chooseByName(machine, action.text) : action;
  if (input) driver.input(input);
}

/** Gives a function that performs the steps of each frame in turn. */
function scriptPlayer(file: string | undefined, machine: Machine, driver: Driver): (frame: number) => void {
  const steps = file === undefined ? [] : readInputScript(file).reverse();
  return (frame) => {
    while (steps.at(-1)?.frame === frame) {
      const { action, line } = steps.pop()!;
      try {
        perform(machine, driver, action);
      } catch (error) {
        throw error instanceof UserError ? new FileError(file!, `line ${line}: ${error.message}`) : error;
      }
    }
  };
}

export async function runLesson({ flags, words, terminal }: Context): Promise<void> {
  if (words.length > 0)
    throw new UserError(`Unexpected "${words[0]}". Give a lesson with --lesson, and a ROM with --rom.`);
  const setup = setupOf(flags);
  const hasOwnEnd = usesNetwork(flags) || flags.replay !== undefined;
  let frames = hasOwnEnd && flags.frames === undefined ? 0 : framesOf(flags);
  if (flags.port !== undefined && flags.wav !== undefined && frames === 0)
    throw new UserError('--wav with --port needs --frames.');
  const [screenshot, wav, uart, script] = ['screenshot', 'wav', 'uart', 'input'].map((name) => pathIn(flags, name));
  const sent: number[] = [];
  const machine = new Machine({ ...setup, onUart: uart === undefined ? undefined : (byte) => void sent.push(byte) });
  try {
    const inputs = [machine.romPath, setup.card, setup.song, setup.ini, script];
    const debugRun = new DebugRun(machine, { flags, terminal }, [screenshot, wav, uart], inputs);
    const driver = debugRun.debugger;
    frames ||= debugRun.frames ?? 0;
    const playScript = scriptPlayer(script, machine, driver);
    for (const text of choicesOf(flags)) perform(machine, driver, { kind: 'set', text });
    let frame: Frame = machine.present();
    if (wav !== undefined && frames * frame.seconds > MAX_SOUND_SECONDS)
      throw new UserError('--wav holds an hour at most; run fewer frames.');

    const networkRun = new NetworkRun({ flags, terminal });
    await networkRun.begin(machine);

    const sound: Int16Array[] = [];
    let seconds = 0;
    const began = performance.now();
    let count = 0;
    for (; networkRun.shouldContinue(count, frames); count++) {
      playScript(count);
      frame = driver.runFrame();
      if (driver.isPaused) break;
      seconds += frame.seconds;
      if (wav !== undefined) sound.push(frame.sound.slice());
      if (frame.info) terminal.warn(frame.info);
      if (networkRun.port !== undefined) await networkRun.pace(frame.seconds);
      else if (count % FRAMES_PER_YIELD === FRAMES_PER_YIELD - 1)
        await yieldToEvents(undefined, { signal: terminal.job.signal });
    }
    const speed = Number((seconds / ((performance.now() - began) / 1000)).toFixed(1));

    if (screenshot !== undefined) await writePng(screenshot, frame.picture);
    if (wav !== undefined) writeWav(wav, sound);
    if (uart !== undefined) writeWhole(uart, [Uint8Array.from(sent)]);
    const found = debugRun.finish();
    const { width, height } = frame.picture;
    const { definition, romPath: rom, warnings } = machine;
    const result = {
      lesson: definition.id,
      rom,
      frames: count,
      seconds,
      speed,
      width,
      height,
      screenshot,
      wav,
      uart,
      warnings,
      ...networkRun.result(),
      ...found,
    };
    if (flags.json) terminal.json(result);
    else if (!networkRun.printPage()) {
      const ran = `${count} ${count === 1 ? 'frame' : 'frames'} of ${width}×${height}`;
      terminal.print(`${definition.title}: ${ran}, ${seconds.toFixed(2)} s at ${speed}× real time.`);
      if (found.stoppedAt !== undefined) terminal.print(frame.info!);
      if (found.registers) terminal.print(registersText(found.registers));
    }
  } finally {
    machine.close();
  }
}
