// Tells which console a file is for, from its name and the folders above it.

import { extensionOf, formatOf, type FormatName, FORMATS, splitExtension } from '../../files/index.ts';
import { type FileKind, isDeviceFile, isStartableKind, kindOf, SHARED_DISC_EXTENSIONS } from '../../games/index.ts';
import { systemByDatName, systemByExtension, systemByFolder, traitsOf } from '../../systems/index.ts';

const extensions = (list: string): Set<string> => new Set(list.split(/\s+/).map((extension) => `.${extension}`));

/** These are a console's, but other programs' too, or several consoles'. */
const DOUBTFUL = extensions(`hex jar crt do po int sc sg act pb tv mn cv eb ef ua sb st gam min col vb sv fig mdx psf
  vc vec bs fc 2d prc ssd dsd cso`);
/** Outside a console's folder these are kept in the index, for a DAT to tell. */
const ANY_CONSOLE = new Set(['.bin', '.rom', ...SHARED_DISC_EXTENSIONS]);
const PAPERWORK = /^(?:readme|license|copying|changelog)$/i;

export const namesOtherFiles = (kind: FileKind): boolean => kind === 'sheet' || kind === 'playlist';

export const isAnySheet = (name: string): boolean => namesOtherFiles(kindOf(name));

export function archiveFormatOf(name: string): FormatName | undefined {
  const format = formatOf(name);
  return format && FORMATS[format].named ? format : undefined;
}

/** Saves, pictures, paperwork and the like. */
export const isNeverGame = (name: string, kind = kindOf(name)): boolean =>
  !isStartableKind(kind) && kind !== 'unknown' && !systemByExtension(extensionOf(name));

export const isGameExtension = (extension: string): boolean =>
  !!(systemByExtension(extension) ?? formatOf(`a${extension}`)) ||
  ANY_CONSOLE.has(extension) ||
  isAnySheet(`a${extension}`);

/**
 * Finds the console that a folder is named after, by its usual folder name or its DAT's name. A game's own folder may
 * mention a console too, as "Konami Antiques - MSX Collection" does. It is known by a game of that name among
 * `filesIn()`.
 */
export function systemNamed(folderName: string, filesIn: () => { name: string }[] = () => []): string | undefined {
  const usual = systemByFolder(folderName);
  if (usual || !folderName.includes(' - ')) return usual?.id;
  const system = systemByDatName(folderName);
  const untagged = (name: string): string => name.replace(/\s*[([].*/s, '').toLowerCase();
  const isItsGame = ({ name }: { name: string }): boolean =>
    isGameExtension(extensionOf(name)) &&
    !archiveFormatOf(name) &&
    untagged(splitExtension(name)[0]) === untagged(folderName);
  return system && !filesIn().some(isItsGame) ? system.id : undefined;
}

/** Tells a file's console. Gives undefined for what is no game, and '' for a game of an unknown console. */
export function systemOf(name: string, inFolder: string, kind = kindOf(name)): string | undefined {
  const [stem, ending] = splitExtension(name);
  const extension = ending.toLowerCase();
  const own = systemByExtension(extension)?.id;
  const traits = traitsOf(inFolder);
  if (traits.extraExtensions?.includes(extension)) return inFolder;
  if (!own && (extension === '' || isNeverGame(name, kind))) return;
  if (isDeviceFile(name) || PAPERWORK.test(stem)) return;
  if (traits.onlyExtensions?.includes(extension) === false) return DOUBTFUL.has(extension) ? undefined : own;
  if (!own) return inFolder || (ANY_CONSOLE.has(extension) ? '' : undefined);
  if (DOUBTFUL.has(extension)) return inFolder || (stem.includes(' (') ? own : '');
  return traits.claimsOtherExtensions ? inFolder : own;
}
