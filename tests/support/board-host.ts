import fs from 'node:fs';
import path from 'node:path';

import { onTestFinished } from 'vitest';

import { Machine } from '../../src-main/board/index.ts';
import { temporaryFolder, writeFiles } from './collection.ts';

/** Gives the path of a name in a temporary folder that holds these files. */
export function folderWith(files = {}) {
  const folder = temporaryFolder();
  onTestFinished(() => fs.rmSync(folder, { recursive: true, force: true }));
  writeFiles(folder, files);
  return (name = '') => path.join(folder, name);
}

/** Makes a machine with a core of 3 by 2 pixels that only records what it is given. A test drives its outputs. */
export function machineWithSpyCore(config = 'SPY', { definition = {}, ...setup } = {}) {
  const seen = { keys: [], mice: [], downloads: [], drives: [], statuses: [], resets: [] };
  let framework;
  const core = {
    video: {
      timing: { clock: 25_175_000, columns: 800, lines: 449 },
      width: 3,
      height: 2,
      pixels: Uint32Array.of(1, 2, 3, 4, 5, 6),
      encoding: 'rgb',
      sync: 'separate',
      aspect: { x: 4, y: 3 },
      scanlines: 0,
      rotation: 0,
      isFrozen: false,
    },
    pins: {},
    parts: {},
    nvram: Uint8Array.of(1, 2, 3),
    run() {
      seen.statuses.push(framework.signals.status);
      seen.resets.push(framework.signals.reset);
    },
    key: (word) => seen.keys.push(word),
    mouse: (word, extra) => seen.mice.push([word, extra]),
    download: (file) => seen.downloads.push({ ...file, bytes: [...file.bytes] }),
    upload: () => core.nvram,
    mount: (drive, device) => (seen.drives[drive] = device),
  };
  const create = (given) => ((framework = given), core);
  const machine = new Machine({
    core: { id: 'spy', title: 'Spy', platform: 'mister', config, romBytes: 64, create, ...definition },
    ...setup,
  });
  onTestFinished(() => machine.close());
  return { machine, core, seen, framework, signals: machine.signals };
}
