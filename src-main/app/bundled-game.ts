import fs from 'node:fs/promises';
import path from 'node:path';

import { makeWhole, outsideAsar } from '../files/index.ts';

/**
 * Puts the game that comes with Cartwright where the library looks for it, once: a user may well delete it. Tells whether
 * that was now.
 */
export async function installBundledGames(from: string, home: string): Promise<boolean> {
  const games = path.join(home, 'games');
  if (await fs.stat(games).catch(() => false)) return false;
  await makeWhole(games, (temporary) => fs.cp(outsideAsar(from), temporary, { recursive: true }));
  return true;
}
