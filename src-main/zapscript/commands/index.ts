import { UserError } from '../../base/index.ts';
import { nearest } from '../../output-path/index.ts';
import type { CommandInfo, CommandKind } from './command.ts';
import { INPUT_COMMANDS } from './input.ts';
import { LAUNCH_COMMANDS } from './launch.ts';
import { MISTER_COMMANDS } from './mister.ts';
import { PLAYLIST_COMMANDS } from './playlist.ts';
import { UTILITY_COMMANDS } from './utilities.ts';

const KINDS = Object.entries({
  ...LAUNCH_COMMANDS,
  ...PLAYLIST_COMMANDS,
  ...INPUT_COMMANDS,
  ...UTILITY_COMMANDS,
  ...MISTER_COMMANDS,
}).map(([name, kind]) => ({ ...kind, name }));
const BY_NAME = new Map(KINDS.flatMap((kind) => [kind.name, ...(kind.aliases ?? [])].map((name) => [name, kind])));

export const COMMANDS: readonly CommandInfo[] = KINDS.map(({ name, summary, example, advanced = [] }) => ({
  name,
  summary,
  example,
  advanced: [...advanced, 'when'],
}));

/** Finds a command by its name or an alias, or throws with the nearest name. */
export function commandNamed(name: string): CommandKind & { name: string } {
  const kind = BY_NAME.get(name);
  if (kind) return kind;
  if (name === 'mister.wallpaper') throw new UserError(`${name} works only in Zaparoo on a MiSTer.`);
  throw new UserError(`There is no command "${name}". Did you mean ${nearest(name, [...BY_NAME.keys()])}?`);
}
