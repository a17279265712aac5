import { execFile, spawnSync } from 'node:child_process';
import fs from 'node:fs';
import os from 'node:os';
import path from 'node:path';

import { onTestFinished } from 'vitest';

import { Services } from '../../src-main/services.ts';
import { previewOf, readOptions } from '../../src-main/sorter/index.ts';
import { listFiles, readFiles, snapshot, temporaryFolder, writeFiles } from './collection.ts';
import { root } from './shared.ts';

export const CLI = path.join(root, 'out/main/cli.js');

/** Makes a user's files in `top`, and Cartwright's data folder beside them. Sorts read `dats` and `in`, and write to `out`. */
export function sandbox(files = {}, { home: givenHome } = {}) {
  const folder = temporaryFolder();
  const top = path.join(folder, 'files');
  const home = givenHome ?? path.join(folder, 'home');
  fs.mkdirSync(top);
  writeFiles(top, files);
  const services = new Services(home);
  const at = (...parts) => path.join(top, ...parts);
  const dispose = async () => {
    await services.close();
    fs.rmSync(folder, { recursive: true, force: true });
  };
  onTestFinished(dispose);

  const plan = (verbs, { output = 'out', input = ['in'], ...options } = {}) =>
    services.planSort(
      readOptions({
        verbs: verbs.split(' '),
        dat: fs.existsSync(at('dats')) ? [at('dats')] : [],
        input: input.map((name) => at(name)),
        output: output.startsWith('{') ? output : `${top}/${output}`,
        ...options,
      }),
    );

  return {
    top,
    home,
    services,
    at,
    plan,
    dispose,
    write: (more) => writeFiles(top, more),
    files: (name = 'out') => readFiles(at(name)),
    list: (name = 'out') => listFiles(at(name)),
    snapshot: () => snapshot(top),
    async sort(verbs, options) {
      const planned = await plan(verbs, options);
      return { ...previewOf(planned), run: await services.applySort(planned) };
    },
    undo: (id) => services.journal.undo(id, services.fileWork({})),
    resume: (id) => services.journal.resume(id, services.fileWork({})),
    /** Runs the built command line without blocking, so that a server in this process can answer it. */
    cliAsync: (args) =>
      new Promise((resolve) => {
        const options = { cwd: top, env: { ...process.env, CARTWRIGHT_HOME: home } };
        execFile(process.execPath, [CLI, ...args], options, (error, stdout, stderr) =>
          resolve({ status: error?.code ?? 0, stdout, stderr }),
        );
      }),
    /** Runs the built command line in `top`. */
    cli(args, { env, node = [], input } = {}) {
      const words = Array.isArray(args) ? args : args.split(' ');
      const options = {
        cwd: top,
        encoding: 'utf8',
        input,
        maxBuffer: 1 << 28,
        env: { ...process.env, CARTWRIGHT_HOME: home, ...env },
      };
      return spawnSync(process.execPath, [...node, CLI, ...words], options);
    },
  };
}

/** Returns a function that makes a folder on another file system, or undefined if the machine has none. */
export function otherDrive() {
  const differs = fs.existsSync('/dev/shm') && fs.statSync('/dev/shm').dev !== fs.statSync(os.tmpdir()).dev;
  if (!differs) return undefined;
  return () => {
    const folder = fs.mkdtempSync('/dev/shm/cartwright-test-');
    onTestFinished(() => fs.rmSync(folder, { recursive: true, force: true }));
    return folder;
  };
}
