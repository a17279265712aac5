// The Electron release that package.json names. Its npm package holds only a downloader.
import { spawnSync } from 'node:child_process';
import fs from 'node:fs';
import path from 'node:path';
import { inPackages } from '../checkout.ts';

const read = (file: string): string => fs.readFileSync(inPackages('electron', file), 'utf8');

export const CURRENT_VERSION = (JSON.parse(read('package.json')) as { version: string }).version;

export const currentFolder = (): string => process.env.ELECTRON_OVERRIDE_DIST_PATH ?? inPackages('electron', 'dist');

/** Undefined until a download has finished: the downloader writes path.txt last. */
export function currentExecutable(): string | undefined {
  if (!fs.existsSync(inPackages('electron', 'path.txt'))) return undefined;
  const executable = path.join(currentFolder(), read('path.txt'));
  return fs.existsSync(executable) ? executable : undefined;
}

/** Returns why the download failed, or undefined if it worked. */
export function downloadCurrent(): string | undefined {
  console.error(`Downloading Electron ${CURRENT_VERSION}…`);
  const { status, stderr } = spawnSync(process.execPath, [inPackages('electron', 'install.js')], {
    stdio: ['ignore', 2, 'pipe'],
    encoding: 'utf8',
  });
  return status === 0 ? undefined : (/^\w*Error: (.*)/m.exec(stderr)?.[1] ?? 'the downloader stopped');
}
