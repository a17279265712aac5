import { spawnSync } from 'node:child_process';
import fs from 'node:fs';
import os from 'node:os';
import path from 'node:path';
import { onTestFinished } from 'vitest';

/** The environment of a user's shell: without what `npm test` adds, above all Node 24 on the path. */
export const shellEnv: NodeJS.ProcessEnv = {
  ...Object.fromEntries(Object.entries(process.env).filter(([name]) => !/^(npm_(?!config_)|NODE_ENV$)/.test(name))),
  PATH: process.env.PATH?.split(path.delimiter)
    .filter((folder) => !folder.includes('node_modules'))
    .join(path.delimiter),
};

/** Whether the machine has a Node of its own from before Node-API 10, which the command must hand over from. */
export const machineNodeIsOld =
  parseInt(spawnSync('node', ['-p', 'process.versions.napi'], { env: shellEnv, encoding: 'utf8' }).stdout) < 10;

/** A folder with these files in it, removed when the test ends. */
export function folderWith(files: Record<string, string> = {}): string {
  const folder = fs.realpathSync(fs.mkdtempSync(path.join(os.tmpdir(), 'cartwright setup ')));
  onTestFinished(() => fs.rmSync(folder, { recursive: true, force: true }));
  for (const [file, contents] of Object.entries(files)) {
    fs.mkdirSync(path.dirname(path.join(folder, file)), { recursive: true });
    fs.writeFileSync(path.join(folder, file), contents);
  }
  return folder;
}
