// Lays out the app's own files, as they will be inside a package.
import fs from 'node:fs';
import path from 'node:path';
import manifest from '../../package.json' with { type: 'json' };
import { inPackages, root } from '../checkout.ts';
import { npm } from '../npm.mjs';
import type { Edition } from './edition.ts';
import { moduleFiles } from './modules.ts';

const OWN = ['bin', 'out', 'resources/board', 'LICENSE'];
/** Of the staged files, the command line needs all but these. */
const WINDOW_ONLY = ['out/renderer', 'out/preload', 'out/cores'];

const FALLBACK_MAIN = `import { fileURLToPath } from 'node:url';
process.env.CARTWRIGHT_SQLITE_BINDING = fileURLToPath(new URL('sqlite.node', import.meta.url));
await import('./${manifest.main}');
`;

export function stage(edition: Edition, folder: string): void {
  const copy = (from: string, to: string): void => fs.cpSync(from, path.join(folder, to), { recursive: true });
  copy(nodeLicence(), 'node_modules/node/LICENSE');
  for (const file of [...OWN, ...moduleFiles(edition)]) copy(path.join(root, file), file);

  const { sqliteBinding } = edition.runtime;
  if (sqliteBinding) {
    copy(sqliteBinding, 'sqlite.node');
    fs.writeFileSync(path.join(folder, 'fallback.js'), FALLBACK_MAIN);
  }
  const { name, productName, license, type } = manifest;
  const { version, description } = edition;
  const main = sqliteBinding ? 'fallback.js' : manifest.main;
  // By desktopName, Linux desktops match the window to its menu entry.
  const fields = { name, productName, version, description, license, type, main, desktopName: `${name}.desktop` };
  fs.writeFileSync(path.join(folder, 'package.json'), JSON.stringify({ ...fields, author: productName }, null, 2));
}

/**
 * The command line runs on plain Node, which cannot read app.asar. Its scripts are therefore laid a second time around
 * the binaries in app.asar.unpacked. The window goes on loading the archive's copies, whose integrity can be checked.
 */
export function addCommandLine(staged: string, resources: string, platform: NodeJS.Platform): void {
  const filter = (from: string): boolean => !WINDOW_ONLY.some((folder) => from === path.join(staged, folder));
  fs.cpSync(staged, path.join(resources, 'app.asar.unpacked'), { recursive: true, force: false, filter });
  const launchers = platform === 'win32' ? ['windows/cartwright.cmd', 'windows/path.ps1'] : ['cartwright'];
  for (const file of launchers) {
    fs.cpSync(path.join(import.meta.dirname, file), path.join(resources, 'bin', path.basename(file)));
  }
}

/** It comes in a package that the `node` package installs for itself, and that the next `npm install` removes. */
function nodeLicence(): string {
  const find = (): string | undefined => fs.globSync('node/node_modules/node-*/LICENSE', { cwd: inPackages() })[0];
  if (!find()) npm(['rebuild', 'node', '--allow-scripts=', '--loglevel=error'], root);
  const file = find();
  if (!file) throw new Error("Node's licence is missing. Run `npm rebuild node --no-ignore-scripts`.");
  return inPackages(file);
}
