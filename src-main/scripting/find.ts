import path from 'node:path';

import { FileError } from '../base/index.ts';
import { extensionOf } from '../files/index.ts';
import type { Drive } from '../journal/index.ts';

/** Bounds on the search, because a card of games has a great many folders. */
const MAX_DEPTH = 3;
const MAX_FOLDERS = 400;
const MAX_SCRIPTS = 200;

/** Finds the scripts near the top of a card, by their paths below it. Folders named for scripts are searched first. */
export async function findCardScripts(drive: Drive, card: string): Promise<string[]> {
  const { join } = drive.address.kind === 'local' ? path : path.posix;
  const found: string[] = [];
  const folders: string[][] = [[]];
  for (let read = 0; folders.length > 0 && read < MAX_FOLDERS; read++) {
    const names = folders.shift()!;
    const entries = await drive.list(join(card, ...names)).catch((error: unknown) => {
      if (names.length === 0 || !(error instanceof FileError)) throw error;
      return [];
    });
    for (const { name, kind } of entries.filter(({ name }) => !name.startsWith('.'))) {
      const inner = [...names, name];
      if (kind === 'file' && extensionOf(name) === '.tegrascript') found.push(inner.join('/'));
      else if (kind === 'folder' && inner.length <= MAX_DEPTH) {
        folders[/script|tegra/i.test(inner.join('/')) ? 'unshift' : 'push'](inner);
      }
    }
  }
  return found.slice(0, MAX_SCRIPTS).sort((a, b) => a.localeCompare(b));
}
