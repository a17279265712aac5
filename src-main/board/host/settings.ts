import { UserError } from '../../base/index.ts';
import type { Choice, Config } from '../../osd/index.ts';
import type { CoreDefinition, Signals } from '../core/index.ts';
import { gammaCurves } from './gamma.ts';
import type { Ini } from './ini.ts';
import type { Joysticks } from './joysticks.ts';
import type { Scaler } from './scaler.ts';
import type { Store } from './store.ts';
import { type SerialPort, UART_MODES } from './uart.ts';

interface Setting {
  /** Stored, and so never changed. */
  name: string;
  label: string;
  values: string[];
  chosen: number;
  /** What the ini file says. It wins over what is remembered. */
  given?: boolean;
  apply(chosen: number): void;
}

/** What a machine hands to its settings, its media and its OSD. */
export interface HostWiring {
  definition: CoreDefinition;
  config: Config;
  ini: Ini;
  signals: Signals;
  store: Store;
  warn(text: string): void;
}

interface Wiring extends HostWiring {
  gammaFolders: string[];
  scaler: Scaler;
  joysticks: Joysticks;
  uart: SerialPort;
}

function toggle(name: string, label: string, given: boolean | undefined, apply: (isOn: boolean) => void): Setting {
  return { name, label, values: ['Off', 'On'], chosen: 0, given, apply: (chosen) => apply(chosen === 1) };
}

function settingsOf({ definition, config, ini, gammaFolders, signals, scaler, joysticks, uart }: Wiring): Setting[] {
  const isMist = definition.platform === 'mist';
  const curves = [...gammaCurves(gammaFolders)];
  const speeds = [
    ...config.uart.map(({ baud, label }) => ({ mode: UART_MODES.console, speed: baud, label })),
    ...config.midi.map(({ baud, label }) => ({ mode: UART_MODES.midi, speed: baud, label: `MIDI ${label}` })),
  ];
  const settings: (Setting | false)[] = [
    {
      ...toggle('scandoubler', 'Scandoubler', ini.scandoubler, (isOn) => (signals.forcedScandoubler = isOn)),
      chosen: isMist ? 1 : 0,
    },
    toggle('ypbpr', 'YPbPr', ini.ypbpr, (isOn) => (signals.ypbpr = isOn)),
    !isMist && toggle('directVideo', 'Direct video', ini.directVideo, (isOn) => (signals.directVideo = isOn)),
    {
      name: 'gamma',
      label: 'Gamma',
      values: curves.map(([name]) => name),
      chosen: 0,
      apply: (chosen) => (scaler.gamma = curves[chosen]![1]()),
    },
    config.byPlace !== undefined && {
      ...toggle('buttons', 'Pad buttons', ini.prefersPlaces, (isOn) => joysticks.layOut(isOn)),
      values: ['By name', 'By place'],
    },
    speeds.length > 0 && {
      name: 'uart',
      label: 'UART',
      values: speeds.map(({ label }) => label),
      chosen: 0,
      apply: (chosen) => ({ mode: uart.mode, speed: uart.speed } = speeds[chosen]!),
    },
  ];
  return settings.filter((setting) => setting !== false);
}

/** The options that belong to the host and not to the core: those of the ini file, gamma and the UART's speed. */
export class Settings {
  readonly #all: Setting[];
  readonly #warn: (text: string) => void;

  constructor(wiring: Wiring) {
    this.#all = settingsOf(wiring);
    this.#warn = wiring.warn;
    for (const setting of this.#all) {
      const last = setting.values.indexOf(wiring.store.options.settings[setting.name] ?? '');
      this.#choose(setting, Number(setting.given ?? (last < 0 ? setting.chosen : last)));
    }
  }

  get values(): Record<string, string> {
    return Object.fromEntries(this.#all.map(({ name, values, chosen }) => [name, values[chosen]!]));
  }

  /** False if there is no such setting or value, as when a recording names a curve that is not here. */
  set(name: string, value: string): boolean {
    const setting = this.#all.find((one) => one.name === name && one.values.includes(value));
    if (setting) this.#choose(setting, setting.values.indexOf(value));
    return setting !== undefined;
  }

  items(): Choice[] {
    return this.#all.map(({ name, label, values, chosen }) => ({ kind: 'choice', id: name, label, values, chosen }));
  }

  #choose(setting: Setting, chosen: number): void {
    // Chosen even if its file is bad, or the OSD could not step past it.
    setting.chosen = chosen;
    try {
      setting.apply(chosen);
    } catch (error) {
      if (!(error instanceof UserError)) throw error;
      setting.apply(0);
      this.#warn(error.message);
    }
  }
}
