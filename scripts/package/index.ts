import fs from 'node:fs';
import path from 'node:path';
import { configFor } from './config.ts';
import { makeDeb } from './deb.ts';
import type { Edition } from './edition.ts';
import { iconPng } from './icon.ts';
import { stage } from './stage.ts';

export { type Edition, editionFor, LINUX_EXECUTABLE, LINUX_FOLDER } from './edition.ts';

/** Packs what is built in out/, for this platform. Returns the installers, which are in `output`. */
export async function makePackage(edition: Edition, output: string, { compress = true } = {}): Promise<string[]> {
  const { build } = await import('electron-builder');
  const work = path.join(output, 'work');
  const places = { staged: path.join(work, 'app'), icon: path.join(work, 'icon.png'), output: work };
  fs.rmSync(work, { recursive: true, force: true });
  stage(edition, places.staged);
  fs.writeFileSync(places.icon, iconPng(1024));

  const config = { ...configFor(edition, places), ...(compress ? {} : { compression: 'store' as const }) };
  // Left to itself, it publishes whenever it finds that it runs in CI.
  const made = await build({ projectDir: places.staged, config, publish: 'never' });
  if (edition.platform === 'linux') {
    const app = path.join(work, edition.arch === 'x64' ? 'linux-unpacked' : `linux-${edition.arch}-unpacked`);
    return [await makeDeb(edition, { app, tree: path.join(work, 'deb'), output }, compress)];
  }
  return made.map((file) => {
    const installer = path.join(output, path.basename(file));
    fs.renameSync(file, installer);
    return installer;
  });
}
