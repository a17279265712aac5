import { BORROWED_CORES, MISTER_CORES } from './mister-cores.ts';
import { COMPUTERS } from './rows/computers.ts';
import { CONSOLES } from './rows/consoles.ts';
import { NINTENDO } from './rows/nintendo.ts';
import { PLATFORMS } from './rows/platforms.ts';
import { RARE_COMPUTERS } from './rows/rare-computers.ts';
import { SEGA } from './rows/sega.ts';
import type { System } from './system.ts';

const ROWS = [...NINTENDO, ...SEGA, ...CONSOLES, ...COMPUTERS, ...RARE_COMPUTERS, ...PLATFORMS];

// ROCKNIX continues JELOS and kept its folders, so rows name them once.
function withJelos(folders: System['folders']): System['folders'] {
  return folders.rocknix === undefined ? folders : { jelos: folders.rocknix, ...folders };
}

function coresOf({ id, aliases = [] }: System): Pick<System, 'misterCores'> {
  const misterCores = MISTER_CORES.filter((core) => [id, ...aliases, BORROWED_CORES[id]].includes(core.id));
  return misterCores.length > 0 ? { misterCores } : {};
}

export const SYSTEMS: readonly System[] = ROWS.map((row) => ({
  ...row,
  ...coresOf(row),
  folders: withJelos(row.folders),
  ...(row.variants && {
    variants: row.variants.map((variant) => ({ ...variant, folders: withJelos(variant.folders) })),
  }),
}));
