import { splitExtension } from '../files/index.ts';
import type { Game, Rom } from './model.ts';

/** Extensions under which DATs list one dump several times. In each row, the form that runs in most places is first. */
const FORM_FAMILIES = [
  ['.nes', '.unh'],
  ['.fds', '.qd'],
  ['.sfc', '.smc'],
  ['.z64', '.n64', '.v64'],
  ['.a78', '.bin'],
  ['.lnx', '.lyx', '.bll'],
  ['.j64', '.jag', '.rom', '.abs', '.cof'],
  ['.md', '.gen', '.bin', '.smd'],
  ['.crt', '.bin'],
];

const extensionOf = (rom: Rom): string => splitExtension(rom.name)[1].toLowerCase();
const stemOf = (rom: Rom): string => splitExtension(rom.name)[0];

/** A ROM and its other forms, best first. */
export const formsOf = (rom: Rom): Rom[] => (rom.otherForms ? [rom, ...rom.otherForms] : [rom]);

/** The family of which these ROMs are each a different form, if there is one. Their names differ only in extension. */
export function formFamilyOf(roms: readonly Rom[]): string[] | undefined {
  const extensions = roms.map(extensionOf);
  const stem = stemOf(roms[0]!);
  if (new Set(extensions).size < roms.length || roms.some((rom) => stemOf(rom) !== stem)) return undefined;
  return FORM_FAMILIES.find((family) => extensions.every((extension) => family.includes(extension)));
}

/** Whether two ROMs share a checksum, and disagree on nothing that both give. */
function isSameDump(a: Rom, b: Rom): boolean {
  const given = (['crc', 'md5', 'sha1', 'sha256', 'size'] as const).filter(
    (field) => a[field] !== undefined && b[field] !== undefined,
  );
  return given.some((field) => field !== 'size') && given.every((field) => a[field] === b[field]);
}

const hasDump = (known: Rom, added: Rom): boolean => formsOf(known).some((form) => isSameDump(form, added));

/** The best form of two ROMs that are one dump, carrying the rest. */
function joinForms(known: Rom, added: Rom): Rom {
  if (hasDump(known, added)) return known;
  const forms = [...formsOf(known), ...formsOf(added)];
  const family = formFamilyOf(forms)!;
  forms.sort((a, b) => family.indexOf(extensionOf(a)) - family.indexOf(extensionOf(b)));
  for (const form of forms) if (form.otherForms) form.otherForms = undefined;
  return Object.assign(forms[0]!, { otherForms: forms.slice(1) });
}

const inOrder = (roms: Rom[]): Rom[] => roms.toSorted((a, b) => (a.name < b.name ? -1 : Number(a.name > b.name)));

/** Adds `entry` to `game` if each of its ROMs is one of that game's, or another form of one. */
function absorb(game: Game, entry: Game): boolean {
  if (game.roms.length !== entry.roms.length) return false;
  const known = inOrder(game.roms);
  const added = inOrder(entry.roms);
  const fits = (rom: Rom, at: number): boolean =>
    hasDump(rom, added[at]!) || formFamilyOf([...formsOf(rom), ...formsOf(added[at]!)]) !== undefined;
  if (!known.every(fits)) return false;
  const merged = new Map(known.map((rom, at) => [rom, joinForms(rom, added[at]!)]));
  game.roms = game.roms.map((rom) => merged.get(rom)!);
  if (entry.cloneOf) game.cloneOf ??= entry.cloneOf;
  return true;
}

function hashOfName({ name }: Game): number {
  let hash = 0;
  for (let at = 0; at < name.length; at++) hash = Math.imul(hash ^ name.charCodeAt(at), 0x01000193);
  return hash;
}

/** No DAT has this many dumps under one name, and comparing each with each would take hours. */
const MAX_COMPARED_NAMESAKES = 64;

/**
 * Makes one game of the entries of one name that are the same dump: exact repeats, as under several serials, and
 * other forms, as `.unh` beside `.nes`. Other entries of that name, such as betas of two dates, stay apart.
 */
export function mergeForms(games: Game[]): Game[] {
  // A map of every name would not fit in memory beside a huge DAT, so repeated names are first found by number.
  const hashes = new Int32Array(games.length).map((_, at) => hashOfName(games[at]!));
  const repeated = new Set(hashes.toSorted().filter((hash, at, sorted) => hash === sorted[at - 1]));
  if (repeated.size === 0) return games;

  const byName = new Map<string, Game[]>();
  return games.filter((entry, at) => {
    if (!repeated.has(hashes[at]!)) return true;
    const key = `${entry.dir ?? ''}/${entry.name}`;
    const namesakes = byName.get(key) ?? [];
    if (namesakes.some((game) => absorb(game, entry))) return false;
    byName.set(key, [...namesakes.slice(1 - MAX_COMPARED_NAMESAKES), entry]);
    return true;
  });
}
