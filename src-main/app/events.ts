import type { PadButton } from '../launch/index.ts';
import type { Readers } from '../nfc/index.ts';
import type { Notice } from '../operations/index.ts';
import type { Runtime, RuntimeEvents, Showing } from '../runtime/index.ts';
import type { ApiStatus, PairedPhone } from '../server/index.ts';
import type { Settings } from '../settings/index.ts';
import type { MenuOrder } from './desktop/menu-template.ts';

/** The runtime's events that the window gets as they are. */
const FORWARDED = [
  'cardScript',
  'historyChanged',
  'inboxStates',
  'indexing',
  'jobs',
  'libraryChanged',
  'plansDropped',
  'playlist',
  'prompt',
  'session',
  'tapped',
  'tokenRan',
] as const;

type ForwardedEvents = {
  [Name in (typeof FORWARDED)[number]]: RuntimeEvents[Name] extends [infer First, ...unknown[]] ? First : undefined;
};

export interface PasswordQuestion {
  ticket: number;
  name: string;
  user: string;
  wasWrong: boolean;
}

/** Everything that the main process can tell the window. */
export interface Events extends ForwardedEvents {
  notice: Notice;
  /** They were changed from outside the window. */
  settings: Settings;
  /** Asks the built-in player to save and end. */
  stopPlaying: undefined;
  /** A script wants the library to show this. */
  show: Showing;
  readers: Readers['state'];
  misterPassword: PasswordQuestion;
  apiStatus: ApiStatus;
  /** The list has changed. It gives the phone that has just been paired, if one has. */
  phones: PairedPhone | undefined;
  /** The buttons that phones hold while no game runs. */
  phoneSteers: PadButton[];
  menuOrder: MenuOrder;
  filesArrived: undefined;
  /** The window has entered or left it, perhaps by the system's own button. */
  fullScreen: boolean;
}

export type SendEvent = <Name extends keyof Events>(name: Name, value: Events[Name]) => void;

/** Settings that the window has saved itself, and so need not be sent. */
export const savedByWindow = new WeakSet<Settings>();

export function forwardEvents(runtime: Runtime, sendEvent: SendEvent): void {
  for (const name of FORWARDED) runtime.on(name, (value?: unknown) => sendEvent(name, value as never));
  runtime.on('settings', (settings) => savedByWindow.has(settings) || sendEvent('settings', settings));
  // A game that has ended has a new time played.
  runtime.on('session', (session) => session ?? sendEvent('libraryChanged', undefined));
  runtime.readers.on('change', (state) => sendEvent('readers', state));
}
