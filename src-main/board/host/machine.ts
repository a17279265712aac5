import path from 'node:path';

import { UserError } from '../../base/index.ts';
import { type Config, ConfigError, type Effect, type Page, parseConfig } from '../../osd/index.ts';
import type { Core, CoreDefinition, Joystick, Signals } from '../core/index.ts';
import { Network } from '../network/index.ts';
import { clockAt } from './clock.ts';
import { findCore } from './cores.ts';
import { type Ini, parseIni } from './ini.ts';
import { Joysticks, type PlayerState } from './joysticks.ts';
import { Media } from './media.ts';
import { SparseMemory } from './memory.ts';
import { Mixer } from './mixer.ts';
import type { FileRequest, Frame, Input, Setup } from './model.ts';
import { Osd } from './osd.ts';
import { ledsOf, Panel, type PanelState } from './panel.ts';
import { Ps2, type Ps2State } from './ps2.ts';
import { findIn, parseFile } from './rom-file.ts';
import { Scaler } from './scaler.ts';
import { Settings } from './settings.ts';
import { Status } from './status.ts';
import { isStatus, statusOf, Store } from './store.ts';
import { SerialPort } from './uart.ts';

export interface MachineSetup extends Omit<Partial<Setup>, 'core'> {
  /** An id, or a core that is not among `CORES`. */
  core: string | CoreDefinition;
  /** Takes what the core sends on its UART, in place of the loopback plug. */
  onUart?(byte: number): void;
}

/** Fit for JSON. Save states store it: add to it, but do not change it. SDRAM and DDR are saved through their `pages`. */
export interface HostState {
  frames: number;
  status: string;
  pulses: string;
  settings: Record<string, string>;
  joysticks: Joystick[];
  players: PlayerState[];
  ps2: Ps2State;
  panel: PanelState;
  uart: number[];
  silenceOwed: number;
}

const NO_SOUND = new Int16Array(0);

function configOf({ config, platform, title }: CoreDefinition): Config {
  try {
    return parseConfig(config, platform);
  } catch (error) {
    throw error instanceof ConfigError ? new UserError(`${title}: ${error.message}`) : error;
  }
}

/** Turns `4:3` into a number. */
const aspectOf = (ratio: string): number => parseInt(ratio) / Number(ratio.split(':')[1]);

function iniOf({ ini, card }: MachineSetup, { platform }: CoreDefinition, { name }: Config): Ini {
  const file = ini ?? findIn(card, `${platform}.ini`);
  return file === undefined ? { aspects: [] } : parseFile(file, (text) => parseIni(text, name, platform));
}

/** A core with the framework around it: what a MiST's I/O controller or a MiSTer's `sys` and ARM side do. */
export class Machine {
  readonly definition: CoreDefinition;
  readonly config: Config;
  readonly core: Core;
  readonly signals: Signals;
  readonly sdram: SparseMemory;
  /** By the ARM side's addresses, of which a core uses those from 0x20000000. */
  readonly ddr = new SparseMemory(1 << 30);
  readonly network?: Network;
  /** Faults that did not stop it. Each is also shown once, as a frame's `info`. */
  readonly warnings: string[] = [];
  frames = 0;

  readonly #scaler = new Scaler(this.ddr);
  readonly #mixer = new Mixer();
  readonly #store: Store;
  readonly #status: Status;
  readonly #panel: Panel;
  readonly #joysticks: Joysticks;
  readonly #uart: SerialPort;
  readonly #settings: Settings;
  readonly #ps2: Ps2;
  readonly #media: Media;
  readonly #osd: Osd;
  #infos: string[] = [];

  constructor(setup: MachineSetup) {
    const definition = (this.definition = typeof setup.core === 'string' ? findCore(setup.core) : setup.core);
    const config = (this.config = configOf(definition));
    const ini = iniOf(setup, definition, config);
    const isMist = definition.platform === 'mist';
    const warn = (text: string): void => this.#warn(text);
    const store = (this.#store = new Store(setup.store, definition.id, warn));
    const joysticks = (this.#joysticks = new Joysticks(config));
    const uart = (this.#uart = new SerialPort(setup.onUart));
    const signals = (this.signals = {
      reset: false,
      buttons: 0,
      isOsdOpen: false,
      status: 0n,
      joysticks: joysticks.levels,
      userIn: 0x7f,
      forcedScandoubler: false,
      directVideo: false,
      ypbpr: false,
      layers: 0x0f,
      channels: 0x3f,
      debugBus: 0,
      screen: setup.screen ?? { width: 1920, height: 1080 },
    });
    this.sdram = new SparseMemory((isMist ? 32 : 128) << 20);
    this.#status = new Status(signals, config, store);
    this.#panel = new Panel(signals);
    const scaler = this.#scaler;
    scaler.customAspects = ini.aspects.map((ratio) => (ratio === undefined ? undefined : aspectOf(ratio)));
    const folders = [setup.store && path.join(setup.store, 'gamma'), findIn(setup.card, 'gamma')];
    const gammaFolders = folders.filter(Boolean) as string[];
    const wiring = { definition, config, ini, signals, store, warn };
    const settings = (this.#settings = new Settings({ ...wiring, joysticks, uart, gammaFolders, scaler }));
    if (definition.hasEthernet) this.network = new Network(setup.address);

    const uploads = new Set<number>();
    const core = (this.core = definition.create({
      signals,
      uart,
      sdram: this.sdram,
      ddr: this.ddr,
      ethernet: this.network?.ethernet,
      ...clockAt(setup.time ?? Date.now()),
      sdramSize: isMist ? 0x8001 : 0x8003,
      setStatus: (status) => this.#status.set(status),
      showInfo: (info) => this.#showInfo(config.infos[info - 1]),
      requestUpload: (index) => void uploads.add(index & 0xffff),
    }));
    this.#ps2 = new Ps2(core);
    const media = (this.#media = new Media({ ...wiring, core, uploads, ddr: this.ddr }, setup));
    this.#osd = new Osd({ ...wiring, core, media, settings });
    try {
      media.start();
    } catch (error) {
      media.drives.close();
      throw error;
    }
  }

  get romPath(): string | undefined {
    return this.#media.romPath;
  }

  runFrame(): Frame {
    this.core.run();
    return this.endFrame();
  }

  /** The host's part of a frame, for a debugger that has stepped the core to the end of one. */
  endFrame(): Frame {
    const { video, audio, pins } = this.core;
    const frame = this.present();
    frame.sound = audio ? this.#mixer.mix(audio) : this.#mixer.silence(video.timing);
    if (this.#panel.endFrame(pins)) frame.wantsOsd = true;
    if (this.#infos.length > 0) frame.info = this.#infos.splice(0).join('\n');
    this.frames++;
    this.#media.drives.wasUsed = false;
    this.#status.endFrame();
    this.#joysticks.endFrame();
    this.#readPins();
    this.network?.advance(frame.seconds);
    return frame;
  }

  /** What the core shows now, with no sound. */
  present(): Frame {
    const { video, pins } = this.core;
    return {
      picture: this.#scaler.show(video),
      sound: NO_SOUND,
      seconds: (video.timing.columns * video.timing.lines) / video.timing.clock,
      leds: ledsOf(pins, this.config, this.#media.drives.wasUsed),
    };
  }

  input(input: Input): void {
    if (input.kind === 'key') this.#ps2.key(input.code, input.isDown);
    else if (input.kind === 'mouse') this.#ps2.mouse(input);
    else if (input.kind === 'pad') this.#joysticks.pad(input.player, input.pad);
    else if (input.kind === 'paddle') this.#joysticks.paddle(input.player, input.position);
    else if (input.kind === 'spinner') this.#joysticks.spin(input.player, input.turn);
    else if (input.kind === 'button') this.#panel.button(input.button, input.isDown);
    else if (input.kind === 'reset') this.#panel.tap('reset');
    else if (input.kind === 'osd') this.#showOsd(input.isOpen);
    else if (input.kind === 'trigger') this.#status.trigger(input.bit);
    else if (input.kind === 'eject') this.#media.eject(input.drive);
    else if (input.kind === 'save') this.#media.saveMemory(input.bytes);
    else if (input.kind === 'uart') for (const byte of input.bytes) this.#uart.arrive(byte);
    else if (input.kind === 'userPort') this.#panel.state.outside = input.pins;
    else if (input.kind === 'status' && isStatus(input.status)) {
      this.#status.set(statusOf(input.status));
      this.#status.save();
    } else if (input.kind === 'setting' && this.#settings.set(input.name, input.value)) {
      this.#store.remember({ settings: { ...this.#store.options.settings, [input.name]: input.value } });
    }
    this.#joysticks.keyboard(this.#ps2.state.held);
    this.#readPins();
  }

  menu(): Page {
    return this.#osd.menu();
  }

  /** Turns a choice in the OSD into an input or a file request. The caller passes it to `input`, or asks the user. */
  choose(effect: Effect): Input | FileRequest | undefined {
    return this.#osd.choose(effect);
  }

  /** Loads the file that the OSD asked for. If it is refused, the core goes on as it was. */
  loadFile(request: Pick<FileRequest, 'id'>, file: string): void {
    this.#osd.loadFile(request, file);
  }

  loadRom(file: string): void {
    this.#media.loadRom(file);
  }

  hostState(): HostState {
    return structuredClone({
      frames: this.frames,
      status: this.signals.status.toString(16),
      pulses: this.#status.pulses.toString(16),
      settings: this.#settings.values,
      joysticks: this.#joysticks.levels,
      players: this.#joysticks.players,
      ps2: this.#ps2.state,
      panel: this.#panel.state,
      uart: this.#uart.waiting,
      silenceOwed: this.#mixer.owed,
    });
  }

  /** Restores what `hostState` gave. It leaves the remembered options alone. */
  restoreHost(saved: HostState): void {
    const state = structuredClone(saved);
    this.#status.save();
    this.frames = state.frames;
    this.signals.status = statusOf(state.status);
    this.#status.pulses = statusOf(state.pulses);
    for (const [name, value] of Object.entries(state.settings)) this.#settings.set(name, value);
    this.#ps2.state = state.ps2;
    this.#joysticks.players = state.players;
    this.#joysticks.keyboard(state.ps2.held);
    this.#joysticks.levels.forEach((level, player) => Object.assign(level, state.joysticks[player]));
    this.#panel.state = state.panel;
    this.#uart.waiting = state.uart;
    this.#mixer.owed = state.silenceOwed;
    this.#scaler.forget();
    this.#readPins();
  }

  close(): void {
    this.#save();
    this.#media.drives.close();
    this.network?.close();
  }

  #readPins(): void {
    this.#panel.drive(this.core.pins);
    this.#uart.lines = this.core.pins.uartLines ?? 3;
  }

  #showOsd(isOpen: boolean): void {
    if (isOpen && !this.signals.isOsdOpen) {
      this.#ps2.releaseAll();
      this.#panel.tap('osd');
    }
    this.signals.isOsdOpen = isOpen;
    this.#save();
  }

  #save(): void {
    this.#status.save();
    this.#media.save();
  }

  #showInfo(text: string | undefined): void {
    if (text && !this.#infos.includes(text)) this.#infos.push(text);
  }

  #warn(text: string): void {
    if (!this.warnings.includes(text)) this.warnings.push(text);
    this.#showInfo(text);
  }
}
