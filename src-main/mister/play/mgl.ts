import { FileError, UserError } from '../../base/index.ts';
import { type MisterCore, type Slot, systemById, traitsOf } from '../../systems/index.ts';

export interface MglFile extends Omit<Slot, 'extensions'> {
  path: string;
}

/** A MiSTer's shortcut: a core, and the files to give it. */
export interface Mgl extends Omit<MisterCore, 'id' | 'slots'> {
  files: readonly MglFile[];
}

/** Values that override those of the table of cores. */
export interface MglOptions extends Partial<Omit<Mgl, 'files'>> {
  slot?: Omit<Slot, 'extensions'>;
}

// The sizes of the device's buffers, past which it cuts or drops without a word.
const MAX_PATH_BYTES = 1023;
const MAX_SETNAME_BYTES = 31;
const MAX_STEPS = 6;

/** The device decodes these five and no numbered ones. */
const ENTITIES: Record<string, string> = { '&': '&amp;', '<': '&lt;', '>': '&gt;', '"': '&quot;', "'": '&apos;' };

function escaped(text: string, what: string, most: number): string {
  if (/\p{Cc}/u.test(text))
    throw new UserError(`The ${what} ${JSON.stringify(text)} has a control character, which a MiSTer cannot load.`);
  if (Buffer.byteLength(text) > most)
    throw new UserError(`The ${what} "${text.slice(0, 60)}" is too long: a MiSTer takes ${most} bytes. Shorten it.`);
  return text.replace(/[&<>"']/g, (character) => ENTITIES[character]!);
}

export function mglText({ rbf, setname, sameDir, reset, files }: Mgl): string {
  if (files.length + (reset ? 1 : 0) > MAX_STEPS) throw new UserError(`An MGL can have ${MAX_STEPS} steps at most.`);
  if (setname && /[\\/]|^\.+$/.test(setname)) throw new UserError(`The set name "${setname}" cannot be a path.`);
  const lines = [
    `<rbf>${escaped(rbf, 'core', MAX_PATH_BYTES)}</rbf>`,
    setname && `<setname${sameDir ? ' same_dir="1"' : ''}>${escaped(setname, 'set name', MAX_SETNAME_BYTES)}</setname>`,
    ...files.map(
      ({ delay, type, index, path }) =>
        `<file delay="${delay}" type="${type}" index="${index}" path="${escaped(path, 'path', MAX_PATH_BYTES)}"/>`,
    ),
    reset && `<reset delay="${reset.delay}"${reset.hold ? ` hold="${reset.hold}"` : ''}/>`,
  ];
  return `<mistergamedescription>\n${lines.map((line) => (line ? `\t${line}\n` : '')).join('')}</mistergamedescription>\n`;
}

export function slotFor({ id, slots }: MisterCore, file: string): Slot | undefined {
  // A Neo Geo set is a zip or a folder of its chips.
  if (traitsOf(id).setsMayBeFolders && /\.zip$|(^|\/)[^./]+$/i.test(file)) return slots[0];
  const fits = (extension: string): boolean =>
    new RegExp(`${extension.replaceAll('.', '\\.').replaceAll('?', '[^/]')}$`, 'i').test(file);
  return slots.find(({ extensions }) => extensions.some(fits));
}

/** Picks the system's core that takes `file`; else the one that `system` names, or its first. */
export function coreFor(system: string, file = ''): MisterCore {
  const row = systemById(system);
  const cores = row?.misterCores ?? [];
  const named = cores.find(({ id }) => id.toLowerCase() === system.toLowerCase());
  const core = cores.find((one) => slotFor(one, file)) ?? named ?? cores[0];
  if (!core) throw new UserError(`Cartwright knows no MiSTer core that loads ${row?.name ?? system} games.`);
  return core;
}

/** Describes the MGL that loads `file`, a path as the MiSTer sees it. Without one, the core starts empty. */
export function describeMgl(system: string | MisterCore, file?: string, options: MglOptions = {}): Mgl {
  const core = typeof system === 'string' ? coreFor(system, file) : system;
  const { rbf = core.rbf, setname = core.setname, sameDir = core.sameDir, reset = core.reset } = options;
  if (file === undefined) return { rbf, setname, sameDir, files: [] };
  const slot = options.slot ?? slotFor(core, file);
  if (!slot) {
    const known = core.slots.flatMap(({ extensions }) => extensions).join(', ');
    throw new FileError(file, `the MiSTer's ${core.id} core loads only ${known} files`);
  }
  const { delay, type, index } = slot;
  return { rbf, setname, sameDir, reset, files: [{ delay, type, index, path: file }] };
}
