import { UserError } from '../../base/index.ts';
import type { PlaylistQueue } from '../playlists/queue.ts';
import type { ScriptHost } from '../script-host.ts';

/** The state that is kept from one script to the next. */
export interface Memory {
  queue: PlaylistQueue;
  /** For the next launch only. */
  nextLauncher?: string;
}

/** One command as it runs, with its expressions evaluated. */
export interface Call {
  name: string;
  args: string[];
  /** The arguments as one, commas and all. */
  whole: string;
  /** The same, with each expression's value apart from the text around it. */
  pieces: { text: string; isValue: boolean }[];
  advanced: ReadonlyMap<string, string>;
  host: ScriptHost;
  memory: Memory;
  signal: AbortSignal;
  /** It came from the network, so it may neither type nor start programs. */
  isRemote: boolean;
  /** Runs another script as part of this one. */
  run(script: string, isRemote?: boolean): Promise<void>;
  /** Lets the script go on; it fails at its end if `work` does. */
  meanwhile(work: Promise<void>): void;
  /** Ends the scripts that began before this one, whose delayed keys were meant for another game. */
  takeOver(): void;
}

/** A command as the editor's palette shows it. */
export interface CommandInfo {
  name: string;
  summary: string;
  example: string;
  advanced: readonly string[];
}

export interface CommandKind extends Omit<CommandInfo, 'name' | 'advanced'> {
  advanced?: readonly string[];
  aliases?: readonly string[];
  isLocalOnly?: true;
  run(call: Call): Promise<unknown> | undefined;
}

export type Commands = Record<string, CommandKind>;

export function required({ name, whole }: Call, what: string): string {
  if (whole === '') throw new UserError(`${name} needs ${what} after a colon.`);
  return whole;
}

export function wholeNumber({ name, whole }: Call, min: number, max: number, fallback?: number): number {
  if (whole === '' && fallback !== undefined) return fallback;
  const number = /^\d{1,15}$/.test(whole) ? Number(whole) : NaN;
  if (number >= min && number <= max) return number;
  throw new UserError(`${name} needs a whole number from ${min} to ${max}, not "${whole}".`);
}

export function choice<T extends string>({ name, advanced }: Call, key: string, choices: readonly T[]): T | undefined {
  const given = advanced.get(key)?.toLowerCase();
  if (!given || choices.includes(given as T)) return (given || undefined) as T | undefined;
  throw new UserError(`${name}: ${key} can be ${choices.join(' or ')}, not "${given}".`);
}

export function refuseBackground(call: Call): void {
  if ((choice(call, 'slot', ['primary', 'background', 'bg']) ?? 'primary') !== 'primary')
    throw new UserError('Cartwright plays no background music, so it has no background slot.');
}

/** Rebuilds the query of an unquoted address, which was parsed as advanced arguments, less the command's `own`. */
export function queryOf({ advanced }: Call, own: readonly string[]): string {
  const pairs = [...advanced].filter(([key]) => key !== 'when' && !own.includes(key));
  return pairs.map(([key, value], at) => `${at === 0 ? '?' : '&'}${key}${value && '='}${value}`).join('');
}
