import fs from 'node:fs';
import path from 'node:path';

import picomatch from 'picomatch';

import { hasUndecodedBytes, NOT_UTF8, type Problem, problemAt } from '../base/index.ts';
import { canonical, expandHome, folderOf, isWithin, OWN_PREFIX } from './paths.ts';
import { type Stamp, statOf } from './stamp.ts';

export interface FoundFile extends Stamp {
  /** Absolute, with linked folders resolved. */
  path: string;
  /** The folder that was asked for, or the fixed start of the glob. */
  root: string;
  /** The folders between the root and the file, as the user sees them. */
  folder: string;
  /** When its metadata last changed, which no program can set back. */
  changed: number;
  device: number;
  /** A symbolic link to a file. */
  link?: true;
  /** Asked for by its own name, not found in a folder. */
  named?: true;
}

export interface Found {
  files: FoundFile[];
  /** Each pattern's root, and the way the user spelled it. */
  roots: Map<string, string>;
  problems: Problem[];
  /** Patterns that name nothing at all. An empty folder is not among them. */
  unmatched: string[];
}

// prettier-ignore
const CLUTTER_NAMES = new Set([
  // macOS
  '.ds_store', '.spotlight-v100', '.fseventsd', '.temporaryitems', '.documentrevisions-v100', '__macosx',
  // Windows
  '$recycle.bin', 'recycler', 'recycled', 'system volume information', 'thumbs.db', 'desktop.ini',
  // Linux's file systems, and Samba
  'lost+found', '.snapshots', '.zfs', '.recycle',
  // Synology, QNAP, NetApp and Netatalk
  '@eadir', '#recycle', '#snapshot', '@recycle', '@recently-snapshot', '.@__thumb', '.snapshot', '~snapshot',
  '.appledouble', 'network trash folder',
  // Syncthing and Dropbox
  '.stversions', '.stfolder', '.dropbox.cache',
]);

/** Whether a file or folder belongs to an operating system, a NAS or a sync program: its bin, snapshots or notes. */
export function isSystemClutter(name: string): boolean {
  return CLUTTER_NAMES.has(name.toLowerCase()) || /^\.(_|trash(es|-\d+)?$)/i.test(name);
}

const withSlashes = (file: string): string => (path.sep === '/' ? file : file.replaceAll('\\', '/'));

export function foundFile(file: string, stats: fs.Stats, root = folderOf(file), folder = ''): FoundFile {
  const { size, mtimeMs: modified, ctimeMs: changed, dev: device } = stats;
  return { path: file, root, folder, size, modified, changed, device };
}

/** Tests a path against a glob. A pattern with no folder in it applies to the file's name. */
export function globTest(glob: string): (file: string) => boolean {
  const pattern = withSlashes(glob).replace(/^\.\//, '');
  const matches = picomatch(pattern, { dot: true, basename: !pattern.includes('/') });
  return (file) => matches(withSlashes(file)) || matches(withSlashes(path.relative('.', file)));
}

interface Pattern {
  spelled: string;
  /** A file or folder. */
  base: string;
  /** For a glob: tests a path below the base. */
  matches?: (relative: string) => boolean;
  depth: number;
}

/** The folder in which a glob starts. `D:` alone would be whichever folder of that drive was used last. */
export function startOf(parts: readonly string[], isWindows = path.sep !== '/'): string {
  if (parts.length === 0) return '.';
  const joined = parts.join('/');
  return joined === '' || (isWindows && /^[a-z]:$/i.test(joined)) ? `${joined}/` : joined;
}

/** Parses a path or a glob. A path that exists is taken literally, because ROM folders are full of brackets. */
function parsePattern(given: string): Pattern {
  const text = withSlashes(expandHome(given));
  const parts = text.split('/');
  let fixed = parts.length;
  const start = (): string => startOf(parts.slice(0, fixed));
  while (fixed > 0 && !statOf(start())) fixed--;
  const glob = parts.slice(fixed).join('/');
  if (!glob) {
    // The last step stays unresolved, so that a link to a file is moved as a link.
    const file = statOf(text)?.isFile() && path.join(canonical(path.dirname(text)), path.basename(text));
    return { spelled: file ? path.dirname(text) : text, base: file || canonical(text), depth: Infinity };
  }
  const depth = /\*\*|[{(].*\//.test(glob) ? Infinity : parts.length - fixed;
  const matches = picomatch(glob, { dot: true });
  const literally = picomatch(glob.replace(/[()]/g, '\\$&'), { dot: true });
  return { spelled: start(), base: canonical(start()), matches: (file) => matches(file) || literally(file), depth };
}

/** Tests absolute paths against files, folders and globs. */
export function pathTest(patterns: readonly string[]): (file: string) => boolean {
  if (patterns.length === 0) return () => false;
  const parsed = patterns.map(parsePattern);
  return (file) =>
    parsed.some(({ base, matches }) => {
      if (!isWithin(base, file)) return false;
      if (!matches) return true;
      const parts = path.relative(base, file).split(path.sep);
      return parts.some((_, at) => matches(parts.slice(0, at + 1).join('/')));
    });
}

/** Lists the files that paths and globs name, in a stable order, each once. A matching folder gives all below it. */
export function findFiles(patterns: readonly string[], skip?: (file: string) => boolean): Found {
  const found: Found = { files: [], roots: new Map(), problems: [], unmatched: [] };
  const seen = new Set<string>();

  for (const given of patterns) {
    const { spelled, base, matches, depth } = parsePattern(given);
    const isFile = statOf(base)?.isFile() ?? false;
    const root = isFile ? path.dirname(base) : base;
    const visited = new Set<string>();
    let matched = !matches;

    const add = (file: string, folder: string, link: boolean): void => {
      matched = true;
      if (seen.has(file) || skip?.(file)) return;
      seen.add(file);
      const entry = foundFile(file, fs.statSync(file), root, folder);
      if (link) entry.link = true;
      if (isFile) entry.named = true;
      found.files.push(entry);
    };

    const walk = (directory: string, folder: string, level: number, wanted: boolean): void => {
      if (visited.has(directory) || skip?.(directory)) return;
      visited.add(directory);
      const prefix = directory.endsWith(path.sep) ? directory : directory + path.sep;
      const entries = fs.readdirSync(directory, { withFileTypes: true }).sort((a, b) => (a.name < b.name ? -1 : 1));
      for (const entry of entries) {
        if (entry.name.startsWith(OWN_PREFIX) || isSystemClutter(entry.name)) continue;
        const file = prefix + entry.name;
        const relative = (): string => (folder ? `${folder}/${entry.name}` : entry.name);
        const included = wanted || matches!(relative());
        if (!included && level >= depth) continue;
        try {
          const link = entry.isSymbolicLink();
          const kind = link ? fs.statSync(file) : entry;
          if (kind.isDirectory()) walk(link ? fs.realpathSync.native(file) : file, relative(), level + 1, included);
          else if (included && kind.isFile()) add(file, folder, link);
        } catch (error) {
          found.problems.push(problemAt(file, error));
        }
      }
    };

    try {
      if (isFile) add(base, '', fs.lstatSync(base).isSymbolicLink());
      else walk(base, '', 1, !matches);
    } catch (error) {
      found.problems.push(problemAt(base, error));
    }
    if (!matched && hasUndecodedBytes(given)) found.problems.push({ path: given, reason: NOT_UTF8 });
    else if (!matched) found.unmatched.push(given);
    else if (!found.roots.has(root)) found.roots.set(root, spelled);
  }
  return found;
}
