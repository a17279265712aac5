import querystring from 'node:querystring';

import { FileError, UserError } from '../../base/index.ts';
import { readText } from '../../files/index.ts';
import type { Playable } from '../../library/index.ts';
import type { Launcher, Running } from '../launcher.ts';

export type OpenUrl = (url: string) => Promise<void>;

/** Only what starts a game: Steam's other addresses install, uninstall and browse. */
const GAME_URL = /steam:\/\/(run|rungameid|launch)\/\d{1,20}/i;

export const isSteamUrl = (text: string): boolean => /^steam:\/\//i.test(text);

/** Makes a game of an address such as `steam://620/Portal 2`. No other kind of address is ever opened. */
export function steamGame(uri: string): { game: Playable; detailsUrl: string } {
  const [, id, name] = /^steam:\/\/(?:(?:run|rungameid|launch)\/)?(\d{1,20})(?:\/(.*))?$/is.exec(uri) ?? [];
  if (!id) throw new UserError(`Nothing here opens ${uri}. A Steam game's address is like steam://620.`);
  const title = querystring.unescape(name ?? '') || `Steam game ${id}`;
  const game = { key: `steam-${id}`, system: 'PC', title, name: title, path: `steam://rungameid/${id}`, entry: '' };
  return { game, detailsUrl: `steam://nav/games/details/${id}` };
}

/** Starts a game in Steam. Steam never reports its end, so it counts as running until it is stopped here. */
export async function openInSteam(url: string, openUrl: OpenUrl): Promise<Running> {
  if (GAME_URL.exec(url)?.[0] !== url)
    throw new UserError(`${url} is not a Steam game's address, such as steam://rungameid/620.`);
  await openUrl(url);
  let stop!: () => void;
  return { ended: new Promise((resolve) => (stop = resolve)), stop, isHandedOver: true };
}

/** Plays the shortcut files that Steam and ES-DE make. Only the address in one is used, never its command. */
export function steamLauncher(openUrl: OpenUrl): Launcher {
  return {
    id: 'steam',
    name: 'Steam',
    kind: 'external',
    canPlay: ({ path }) => isSteamUrl(path) || /\.(url|desktop|steam)$/i.test(path),
    async start({ path }) {
      const url = isSteamUrl(path) ? path : GAME_URL.exec(readText(path))?.[0];
      if (!url) throw new FileError(path, 'this shortcut has no steam:// address of a game');
      return openInSteam(url, openUrl);
    },
  };
}
