import { UserError } from '../../base/index.ts';
import {
  aboutOf,
  Debugger,
  type FileRequest,
  type Frame,
  Machine,
  openSongCard,
  readPacked,
  type Setup,
  SONG_PLAYER,
} from '../../board/index.ts';
import type { Effect } from '../../osd/index.ts';
import type { Settings } from '../../settings/index.ts';
import type { Slot } from '../builtin/model.ts';
import type { Saves } from '../builtin/saves.ts';
import { FrameSender } from './frame-sender.ts';
import { lessonOf } from './lessons.ts';
import type { BoardAction, BoardFacts, BoardFile, Choosing, FromWindow, Inspection, Signs, Update } from './model.ts';
import { Pacer } from './pacer.ts';
import { pngOf } from './png.ts';

/** A change of the picture, or a frame's sound. */
export type Output = Update | Int16Array;

/** One board from its start to its end, in its own thread. */
export class BoardSession {
  readonly saves: Saves;
  readonly frames = new FrameSender((update) => this.#emit(update));
  readonly #machine: Machine;
  readonly #debugger: Debugger;
  readonly #pacer = new Pacer(() => this.#tick());
  readonly #about?: string;
  readonly #isRelease: boolean;
  #emit: (output: Output) => void = () => {};
  #end: (failure?: Error) => void = () => {};
  #events: Pick<Signs, 'info' | 'osdPresses'> = { osdPresses: 0 };
  #waiting: { frames: number; go(): void }[] = [];
  #asked?: FileRequest;
  #address?: string;

  constructor(setup: Setup, settings: Settings['board'], saves: Saves) {
    this.saves = saves;
    this.#machine = new Machine(setup);
    this.#isRelease = settings.release;
    this.#debugger = new Debugger(this.#machine, { isRelease: settings.release });
    if (settings.reload) this.#debugger.watchRom();
    if (setup.rom === undefined) this.#about = aboutOf(setup.demos, setup.core);
  }

  /** Runs until it is stopped, or fails. */
  async run(emit: (output: Output) => void): Promise<void> {
    this.#emit = emit;
    const ended = new Promise<Error | undefined>((end) => (this.#end = end));
    try {
      const port = await this.#machine.network?.forward(0);
      if (port) this.#address = `http://127.0.0.1:${port}/`;
      this.#pacer.start();
      const failure = await ended;
      if (failure) throw failure;
      this.#stopTape();
    } finally {
      this.#pacer.stop();
      this.#debugger.close();
      this.#machine.close();
    }
  }

  stop(): void {
    this.#end();
  }

  receive(message: FromWindow): void {
    if (message.kind === 'drawn') this.frames.windowIsReady();
    else this.#debugger.input(message);
  }

  wait(frames: number): Promise<void> {
    return new Promise((go) => this.#waiting.push({ frames, go }));
  }

  facts(): BoardFacts {
    const { definition, core } = this.#machine;
    // Every lesson takes the words, but only one has the chips that hear them.
    const has = (chip: string): boolean => definition.platform !== 'mist' || chip in core.parts;
    return {
      lesson: lessonOf(definition),
      about: this.#about,
      menu: this.#machine.menu(),
      hasKeyboard: !!core.key && has('keyboard'),
      hasMouse: !!core.mouse && has('mouse'),
      playsSongs: definition.id === SONG_PLAYER,
      address: this.#address,
      isRelease: this.#isRelease,
    };
  }

  choose(effect: Effect): Choosing {
    const meant = this.#machine.choose(effect);
    if (meant?.kind === 'file') {
      this.#asked = meant;
      const types = meant.extensions.map((extension) => `.${extension}`).join(', ');
      return { wants: { title: types ? `${meant.label} (${types})` : meant.label, isFolder: !!meant.isFolder } };
    }
    if (meant) this.#debugger.input(meant);
    return { closesMenu: meant?.kind === 'reset' || (meant?.kind === 'trigger' && meant.closesOsd) };
  }

  load(what: BoardFile, file: string): void {
    if (what === 'recording') {
      this.#debugger.replay(readPacked(file), file);
      return this.#debugger.resume();
    }
    if (what === 'song') {
      const card = openSongCard(file);
      this.#debugger.input({ kind: 'eject', drive: 0 });
      this.#machine.core.mount?.(0, card);
    } else if (this.#asked) this.#machine.loadFile(this.#asked, file);
    else throw new UserError('The board has asked for no file.');
    // The lessons' programs look at their card only as they start.
    if (what === 'song' || this.#asked!.id.startsWith('card-')) this.#debugger.input({ kind: 'reset' });
  }

  /** Gives the file that it wrote, if any. */
  async act(action: BoardAction): Promise<string | undefined> {
    if (action === 'screenshot') return this.saves.writeScreenshot(await pngOf(this.#machine.present().picture));
    if (action === 'dump') return this.saves.writeDated('board/dumps', 'bin', this.#debugger.dump());
    if (action === 'stopTape') return this.#stopTape();
    if (action === 'stepInstruction' || action === 'stepFrame') this.#show(this.#debugger[action]());
    else if (action === 'reset') this.#debugger.input({ kind: 'reset' });
    else this.#debugger[action]();
    return undefined;
  }

  async saveState(slot: Slot): Promise<void> {
    const state = this.#debugger.saveState();
    this.saves.writeState(slot, { state, picture: await pngOf(this.#machine.present().picture) });
  }

  loadState(slot: Slot): void {
    this.#debugger.loadState(this.saves.readState(slot), `Slot ${slot}`);
  }

  inspect(address: number | undefined): Inspection {
    return { ...this.#debugger.view(address), pace: this.#pacer.takePace() };
  }

  toggleBreakpoint(address: number): void {
    this.#debugger.setBreakpoint(address, !this.#debugger.view().breakpoints.includes(address));
  }

  #stopTape(): string | undefined {
    this.#debugger.stopReplay();
    if (this.#debugger.view().recordingState !== 'recording') return undefined;
    return this.saves.writeDated('board/recordings', 'rec', this.#debugger.stopRecording());
  }

  #tick(): number {
    try {
      const frame = this.#debugger.runFrame();
      if (this.#machine.core.audio && frame.sound.length > 0) this.#emit(frame.sound.slice());
      this.#show(frame);
      this.#waiting = this.#waiting.filter((one) => --one.frames > 0 || one.go());
      return frame.seconds;
    } catch (error) {
      this.#pacer.stop();
      this.#end(error as Error);
      return 0;
    }
  }

  #show({ picture, leds, info, wantsOsd }: Frame): void {
    const events = this.#events;
    const isProblem = this.#machine.warnings.some((warning) => info?.includes(warning));
    if (info) events.info = { text: info, isProblem, count: (events.info?.count ?? 0) + 1 };
    if (wantsOsd) events.osdPresses++;
    this.frames.offer(picture, { ...events, leds, isPaused: this.#debugger.isPaused });
  }
}
