import type { Battery, Cartridge } from '../../../src-preload/contract.ts';
import type { Frame } from './frame.ts';
import { type CoreOption, parseOptions } from './options.ts';
import {
  CONFIG,
  CONFIG_FILE,
  configText,
  DISPLAY_RATE,
  loadRuntime,
  MAX_SKEW,
  type Runtime,
  writeFile,
} from './runtime.ts';
import { tapFrames } from './tap.ts';

const BATTERY_FILES = { ram: '/saves/game.srm', clock: '/saves/game.rtc' };
const STATE_FILE = '/states/game.state';
/** RetroArch reads a state in the background, a piece with each frame. */
const MAX_FRAMES_TO_LOAD = 120;

/** A console with a game in it. It stands still between calls of `step`. */
export class Core {
  /** How many frames it has run. */
  frames = 0;
  /** How many it should run in a second. */
  rate = 0;
  frame?: Frame;
  #runtime!: Runtime;
  #nextFrame?: FrameRequestCallback;
  #listener?: (line: string) => void;
  readonly #functions = new Map<string, ReturnType<Runtime['cwrap']>>();

  static async boot(cartridge: Cartridge, options: Record<string, string>): Promise<Core> {
    const core = new Core();
    await core.#boot(cartridge, options);
    return core;
  }

  /** The width of the picture over its height, as the console's own screen showed it. */
  get aspect(): number {
    return this.#call('get_video_dimensions', 'number', 'aspect') as number;
  }

  /** Where its sound comes out. */
  get sound(): GainNode | undefined {
    return this.#runtime.AL.currentCtx?.gain;
  }

  step(): void {
    const run = this.#nextFrame;
    if (!run) return;
    this.#nextFrame = undefined;
    run(performance.now());
    this.frames++;
  }

  /** `button` is libretro's number for it. */
  press(port: number, button: number, isDown: boolean): void {
    this.#call('simulate_input', null, port, button, Number(isDown));
  }

  reset(): void {
    this.#call('system_restart', null);
  }

  battery(): Battery {
    this.#call('cmd_savefiles', null);
    const { FS } = this.#runtime;
    const read = (file: string): Uint8Array | undefined => {
      const bytes = FS.analyzePath(file).exists ? FS.readFile(file) : undefined;
      return bytes?.length ? bytes : undefined;
    };
    return { ram: read(BATTERY_FILES.ram), clock: read(BATTERY_FILES.clock) };
  }

  saveState(): Uint8Array {
    const [size, start, isGood] = (this.#call('save_state_info', 'string') as string).split('|').map(Number);
    if (isGood !== 1 || !size) throw new Error('The core could not save its state.');
    return this.#runtime.HEAPU8.slice(start, start! + size);
  }

  loadState(state: Uint8Array): void {
    writeFile(this.#runtime, STATE_FILE, state);
    const log = this.#logOf((lines) => {
      this.#call('load_state', 'number', STATE_FILE, 0);
      for (let left = MAX_FRAMES_TO_LOAD; left > 0 && !lines.some((line) => line.includes('[State]')); left--)
        this.step();
    });
    if (!log.includes('Loading state') || log.includes('Failed to load state'))
      throw new Error('The core could not read that state. It may be damaged.');
    // For its picture.
    this.step();
  }

  options(): CoreOption[] {
    return parseOptions(this.#call('get_core_options', 'string') as string);
  }

  setOption(key: string, value: string): void {
    this.#call('ejs_set_variable', null, key, value);
  }

  async #boot(
    { core, coreName, systemName, extension, rom, bios, battery }: Cartridge,
    options: Record<string, string>,
  ): Promise<void> {
    window.requestAnimationFrame = (run) => ((this.#nextFrame = run), 0);
    tapFrames((frame) => (this.frame = frame));
    const runtime = (this.#runtime = await loadRuntime(core, options, (line) => this.#hear(line)));

    writeFile(runtime, CONFIG_FILE, configText(CONFIG));
    for (const folder of [CONFIG.system_directory, CONFIG.savefile_directory]) runtime.FS.mkdirTree(folder);
    for (const { name, bytes } of bios) writeFile(runtime, `${CONFIG.system_directory}/${name}`, bytes);
    if (battery.ram) writeFile(runtime, BATTERY_FILES.ram, battery.ram);
    if (battery.clock) writeFile(runtime, BATTERY_FILES.clock, battery.clock);
    const game = `/games/game${extension}`;
    writeFile(runtime, game, rom);

    // RetroArch reports failure only in its log, or by crashing.
    const log = this.#logOf(() => {
      try {
        runtime.callMain(['-v', game]);
      } catch {
        this.rate = 0;
      }
    });
    if (/Cannot open video driver/.test(log))
      throw new Error('The cores need WebGL 2, which this computer does not offer. Check its graphics driver.');
    if (!this.rate || log.includes('Failed to load content')) {
      const causes = bios[0]
        ? `It or ${bios[0].name} may be damaged`
        : 'The file may be damaged, or for another console';
      throw new Error(`${coreName} could not load it as a game for the ${systemName}. ${causes}.`);
    }
    runtime.resumeMainLoop();
  }

  #hear(line: string): void {
    this.#listener?.(line);
    const rate = Number(/FPS: ([\d.]+)/.exec(line)?.[1]);
    if (rate) this.rate = Math.abs(1 - rate / DISPLAY_RATE) <= MAX_SKEW ? DISPLAY_RATE : rate;
  }

  #logOf(work: (lines: string[]) => void): string {
    const lines: string[] = [];
    this.#listener = (line) => lines.push(line);
    try {
      work(lines);
    } finally {
      this.#listener = undefined;
    }
    return lines.join('\n');
  }

  #call(name: string, gives: 'number' | 'string' | null, ...given: (string | number)[]): unknown {
    if (!this.#functions.has(name)) {
      const takes = given.map((each) => typeof each);
      this.#functions.set(name, this.#runtime.cwrap(name, gives, takes));
    }
    return this.#functions.get(name)!(...given);
  }
}
