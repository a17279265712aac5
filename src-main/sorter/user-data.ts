import { isCompanionFolder, isCompanionKind, isDeviceFile, kindOf } from '../games/index.ts';

/** Snes9x's save states, which look like the parts of a split archive. */
const NUMBERED_STATE = /\.0\d\d$/;

/** Recognises, by its path below a console's folder, what a player, a frontend or a device keeps beside the games. */
export function isUserData(relative: string): boolean {
  const folders = relative.split(/[\\/]/);
  const name = folders.pop()!;
  const kind = kindOf(name);
  return (
    name.startsWith('.') ||
    isCompanionKind(kind) ||
    kind === 'playlist' ||
    isDeviceFile(name) ||
    /(^|[^a-z])(bios|firmware)([^a-z]|$)|^kick.*\.rom$|\.mra$/i.test(name) ||
    NUMBERED_STATE.test(name) ||
    folders.some((folder) => folder.startsWith('.') || folder.toLowerCase() === 'bios' || isCompanionFolder(folder))
  );
}
