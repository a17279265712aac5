import path from 'node:path';

import { UserError } from '../base/index.ts';
import { escapeOutputPath } from '../output-path/index.ts';
import type { Profile, Settings } from '../settings/index.ts';
import type { SortOptions } from './flags.ts';
import { readOptions } from './options.ts';

export function profileNamed({ profiles }: Settings, name: string): Profile {
  const found = profiles.find((profile) => profile.name.toLowerCase() === name.toLowerCase());
  if (found) return found;
  throw new UserError(
    `There is no profile "${name}". There are: ${profiles.map((profile) => profile.name).join(', ') || 'none'}.`,
  );
}

/** Gives a profile's options, without those that its form hides, such as preferences while 1G1R is off. */
export function profileOptions({ folder, template, options }: Profile): SortOptions {
  const isHidden = (name: string): boolean =>
    (/^prefer(?!File)|^keepVersion$/.test(name) && !options.single && !options.onePerTitle) ||
    (name === 'cloneList' && !options.onePerTitle) ||
    (name === 'inputFolders' && String(options.dat ?? '') !== '');
  const inEffect = Object.entries(options).filter(([name]) => !isHidden(name));
  const literal = escapeOutputPath(folder);
  const output =
    folder && template ? literal.replace(/[\\/]$/, '') + path.sep + template.replace(/^[\\/]/, '') : literal;
  return readOptions({ ...Object.fromEntries(inEffect), output });
}
