import type { Game } from '../../../src-main/dat/model.ts';

export function game(name: string, fields: Partial<Game> = {}): Game {
  return { name, roms: [], ...fields };
}
