import fs from 'node:fs';
import path from 'node:path';

import type { Plugin } from 'vite';

import { dependenciesOf, licenceOf, packageOf } from './packages.ts';
import { programsIn } from './programs.ts';

// Vite bundles its configuration, so this file's own place is not known.
const root = process.cwd();
/** Shared by the builds of the main process, the phone's page and the window, which run in one process. */
const bundled = new Set<string>();

/** Writes `licences.json` beside the bundle's folder, from what was really bundled and what is shipped beside it. */
export function licences(): Plugin {
  return {
    name: 'licences',
    writeBundle({ dir }, bundle) {
      const modules = Object.values(bundle).flatMap((file) => (file.type === 'chunk' ? file.moduleIds : []));
      for (const folder of modules.map(packageOf)) if (folder) bundled.add(folder);
      const all = [...bundled, ...dependenciesOf(root)].map(licenceOf);
      const distinct = [...new Map(all.map((one) => [`${one.name} ${one.version}`, one])).values()];
      distinct.sort((a, b) => a.name.localeCompare(b.name, 'en'));
      fs.writeFileSync(path.join(dir!, '../licences.json'), JSON.stringify([...programsIn(root), ...distinct]));
    },
  };
}
