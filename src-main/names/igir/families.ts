import type { Game } from '../../dat/index.ts';
import { familyNameOf } from './family-name.ts';

/** Where a game belongs, and whether it may head that family. */
interface Membership {
  family: string;
  canLead: boolean;
}

/** Groups games into families. The first game that can be the parent goes first; the others keep their order. */
function gather(games: readonly Game[], membershipOf: (game: Game) => Membership): Game[][] {
  const families = new Map<string, { members: Game[]; led: boolean }>();
  for (const game of games) {
    const { family, canLead } = membershipOf(game);
    const found = families.get(family);
    if (!found) {
      families.set(family, { members: [game], led: canLead });
    } else if (canLead && !found.led) {
      found.members.unshift(game);
      found.led = true;
    } else {
      found.members.push(game);
    }
  }
  return Array.from(families.values(), ({ members }) => members);
}

/** Follows one link only, so that chains and cycles end. Clones of a missing parent stay together. */
function byLink(game: Game): Membership {
  const family = game.cloneOf || game.name;
  return { family, canLead: family === game.name };
}

function byName(game: Game): Membership {
  const { family, plain } = familyNameOf(game.name);
  return { family, canLead: plain };
}

/**
 * Groups all the games of one DAT, before any is filtered out. A family has its parent first and then the DAT's
 * order, which settles ties in 1G1R.
 */
export function familiesOf(
  games: readonly Game[],
  options: { ignoreDatLinks?: boolean; combined?: boolean } = {},
): Game[][] {
  if (options.ignoreDatLinks) return gather(games, byName);

  const names = new Set(games.map((game) => game.name));
  const hasLinks = games.some(({ name, cloneOf }) => cloneOf && cloneOf !== name && names.has(cloneOf));
  // Where combined DATs repeat a name, one title is on two consoles, and names alone cannot tell its versions apart.
  if (hasLinks || (options.combined && names.size < games.length)) return gather(games, byLink);

  const inferred = gather(games, byName);
  const isOrphan = (family: Game[]): boolean => family.length === 1 && Boolean(family[0]!.cloneOf);
  return [...inferred.filter((family) => !isOrphan(family)), ...gather(inferred.filter(isOrphan).flat(), byLink)];
}
