import fs from 'node:fs';
import path from 'node:path';

import type { Licence } from '../../src-preload/licence.ts';

interface Manifest {
  name: string;
  version: string;
  license?: string;
  licenses?: { type: string }[];
  author?: string | { name: string };
  dependencies?: Record<string, string>;
  optionalDependencies?: Record<string, string>;
}

const NOTICE = /^(licen[cs]e|copying|notice|copyright)/i;

export const manifestIn = (folder: string): Manifest =>
  JSON.parse(fs.readFileSync(path.join(folder, 'package.json'), 'utf8')) as Manifest;

/** The folder of the package that a bundled module is from, if it is from one. */
export const packageOf = (id: string): string | undefined =>
  /^\0?(.*[\\/]node_modules[\\/](?:@[^\\/]+[\\/])?[^\\/]+)[\\/]/.exec(id)?.[1];

/** As Node would find it. An optional package for another platform is not there. */
function installed(name: string, from: string): string | undefined {
  const folder = path.join(from, 'node_modules', name);
  if (fs.existsSync(path.join(folder, 'package.json'))) return folder;
  return path.dirname(from) === from ? undefined : installed(name, path.dirname(from));
}

/** Every installed package that the one in `folder` needs at run time, however indirectly. */
export function dependenciesOf(folder: string, found = new Set<string>()): Set<string> {
  const { dependencies, optionalDependencies } = manifestIn(folder);
  for (const name of Object.keys({ ...dependencies, ...optionalDependencies })) {
    // Node itself is listed with the programs. Its package only fetches it.
    const other = name === 'node' ? undefined : installed(name, folder);
    if (other && !found.has(other)) dependenciesOf(other, found.add(other));
  }
  return found;
}

export function licenceOf(folder: string): Licence {
  const { name, version, license, licenses, author } = manifestIn(folder);
  const licence = license ?? licenses?.map(({ type }) => type).join(' or ');
  const texts = fs
    .readdirSync(folder, { withFileTypes: true })
    .filter((entry) => entry.isFile() && NOTICE.test(entry.name))
    .map((entry) => fs.readFileSync(path.join(folder, entry.name), 'utf8').trim());
  if (!licence && texts.length === 0) throw new Error(`${folder} states no licence, so it cannot be shipped.`);
  const by = (typeof author === 'object' ? author.name : author?.replace(/\s*[<(].*/, '')) || 'its authors';
  return {
    name,
    version,
    licence: licence ?? 'See its text',
    source: `npm package ${name}`,
    group: name.startsWith('@fontsource') ? 'Fonts' : 'Libraries',
    text: texts.join('\n\n') || `Published by ${by} under the ${licence} licence. The package has no text of its own.`,
  };
}
