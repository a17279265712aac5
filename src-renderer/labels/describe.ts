import type { GameDetails, Label } from '../../src-preload/contract.ts';
import { call } from '../ui/api.ts';

export interface LabelItem {
  /** Empty, or the script itself, if it has no name of its own. */
  title: string;
  script: string;
  gameId?: number;
}

/** More than a label can show, or a QR code hold. */
const MAX_TEXT_CHARS = 1000;

const KINDS = [
  { kind: 'playlist', caption: 'Playlist', pattern: /^\s*\*\*playlist\./i },
  { kind: 'random', caption: 'Random game', pattern: /^\s*\*\*(launch\.)?random\b/i },
  { kind: 'script', caption: 'Script', pattern: /^/ },
] as const;

/** The library's game, if starting that is all that the script does. */
async function gameStartedBy(script: string): Promise<number | undefined> {
  // The last game played, or whatever an expression gives, is another one tomorrow.
  if (/\*\*launch\.last\b|\[\[/i.test(script)) return undefined;
  const { steps } = await call('dryRun', script);
  return steps.length === 1 ? steps[0]!.launch?.id : undefined;
}

/** What goes on an item's label. A game that has left the library is labelled like any other script. */
export async function labelFor({ title, script, gameId }: LabelItem): Promise<Label> {
  const { kind, caption } = KINDS.find(({ pattern }) => pattern.test(script))!;
  const findGame = async (): Promise<GameDetails | undefined> => {
    const id = gameId ?? (kind === 'script' ? await gameStartedBy(script) : undefined);
    return id === undefined ? undefined : call('gameDetails', id);
  };
  const game = await findGame().catch(() => undefined);
  const name = (title !== script && title.trim()) || game?.title || script;
  const words = { title: name.slice(0, MAX_TEXT_CHARS), script: script.slice(0, MAX_TEXT_CHARS) };
  return game ? { ...words, kind: 'game', caption: game.systemName, art: game.art } : { ...words, kind, caption };
}
