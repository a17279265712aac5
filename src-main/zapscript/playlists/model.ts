import * as v from 'valibot';

import { UserError } from '../../base/index.ts';
import { splitExtension } from '../../files/index.ts';
import { literalOf, parseScript } from '../language/index.ts';

const MAX_ITEMS = 20_000;

export interface PlaylistItem {
  name: string;
  script: string;
}

export interface Playlist {
  /** Tells that a playlist is the one already loaded. */
  id: string;
  name: string;
  items: PlaylistItem[];
}

/** Gives a playlist item's default name: the game's for a launch, or else the script itself. */
export function nameOfScript(script: string): string {
  try {
    const [command, ...others] = parseScript(script).commands;
    const path = command && literalOf(command.whole);
    if (others.length > 0 || !path) return script;
    if (command!.name === 'launch.title') return path.slice(path.indexOf('/') + 1);
    return command!.name === 'launch' ? splitExtension(path.split(/[\\/]/).at(-1)!)[0] || script : script;
  } catch {
    // Playing it will say what is wrong.
    return script;
  }
}

export function checked(playlist: Playlist): Playlist {
  const { name, items } = playlist;
  if (items.length === 0) throw new UserError(`The playlist ${name} has nothing to play.`);
  if (items.length > MAX_ITEMS) throw new UserError(`Refused: the playlist ${name} has over ${MAX_ITEMS} items.`);
  return playlist;
}

const InlineSchema = v.object({
  id: v.nullish(v.union([v.string(), v.number()]), ''),
  name: v.nullish(v.string(), ''),
  items: v.array(v.object({ name: v.nullish(v.string(), ''), zapscript: v.string() })),
});

export function inlinePlaylist(json: string): Playlist {
  let given: v.InferOutput<typeof InlineSchema>;
  try {
    given = v.parse(InlineSchema, JSON.parse(json));
  } catch (error) {
    const where = v.isValiError(error) ? ` at ${v.getDotPath(error.issues[0])}` : '';
    throw new UserError(`The playlist's JSON is wrong${where}: ${(error as Error).message}`);
  }
  const items = given.items.map(({ name, zapscript }) => ({
    name: name || nameOfScript(zapscript),
    script: zapscript,
  }));
  return checked({ id: String(given.id) || json, name: given.name || 'Playlist', items });
}

/** The whole playlist as a command's argument, with no name that would be made anyway. */
export function inlineJson({ name, items }: Omit<Playlist, 'id'>): string {
  const inline = items.map(({ name, script }) => ({
    ...(name && name !== nameOfScript(script) && { name }),
    zapscript: script,
  }));
  return JSON.stringify({ name, items: inline });
}
