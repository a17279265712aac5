// Installs the package with apt, and adds a user who is not root to run it. Both are removed afterwards.
import { execFile, spawnSync } from 'node:child_process';
import fs from 'node:fs';
import os from 'node:os';
import path from 'node:path';
import { promisify } from 'node:util';

import { editionFor, LINUX_FOLDER, makePackage } from '../../scripts/package/index.ts';
import { type AppCommand, runtime } from '../../scripts/runtime/index.ts';

/** Marks the test package's version and its user's name. The id of the process that made them follows it. */
const TRIAL = 'trial';
const USER = `cartwright-${TRIAL}`;
const APT = ['-y', '-qq', '--no-install-recommends', '-o', 'DPkg::Lock::Timeout=60'];
/** Programs that the package must bring itself. On the user's path they are /bin/false. */
const BUNDLED_PROGRAMS = ['node', '7z', '7zz', 'chdman'];

const run = promisify(execFile);
const apt = (...args: string[]): Promise<unknown> =>
  run('apt-get', [...APT, ...args], { env: { ...process.env, DEBIAN_FRONTEND: 'noninteractive' } });

/** Why the package must not be installed on this machine, if so. What a killed trial left behind is no reason. */
export function whyCannotInstall(): string | undefined {
  if (process.getuid?.() !== 0) return 'installing a package takes root';
  const { error, stdout: version } = spawnSync('dpkg-query', ['-W', '-f', '${Version}', 'cartwright'], {
    encoding: 'utf8',
  });
  if (error) return 'this system has no dpkg';
  const owner = new RegExp(`~test\\.${TRIAL}(\\d+)$`).exec(version)?.[1];
  if (owner) return fs.existsSync(`/proc/${owner}`) ? `process ${owner} is trying a package` : undefined;
  if (version) return `cartwright ${version} is installed, and is not to be replaced`;
  const taken = [LINUX_FOLDER, '/usr/bin/cartwright'].find((file) => fs.lstatSync(file, { throwIfNoEntry: false }));
  return taken && `${taken} exists, and is not to be replaced`;
}

export class TestInstall {
  readonly #scratch = fs.mkdtempSync(path.join(os.tmpdir(), 'cartwright-trial-'));
  /** The user's home folder. */
  readonly folder = path.join(this.#scratch, 'user');
  readonly user = `${USER}${process.pid}`;
  uid = 0;
  #isInstalled = false;

  async install(): Promise<void> {
    fs.chmodSync(this.#scratch, 0o755);
    for (const name of BUNDLED_PROGRAMS) fs.symlinkSync('/bin/false', path.join(this.#scratch, name));
    const edition = editionFor(runtime(), `${TRIAL}${process.pid}`);
    const [deb] = await makePackage(edition, path.join(this.#scratch, 'dist'), { compress: false });
    const reason = whyCannotInstall();
    if (reason) throw new Error(`The package was not installed: ${reason}.`);
    this.#isInstalled = true;
    await apt('install', '--no-remove', '--allow-downgrades', deb!);
    fs.rmSync(path.join(this.#scratch, 'dist'), { recursive: true });

    const abandoned = fs.readFileSync('/etc/passwd', 'utf8').matchAll(new RegExp(`^${USER}(\\d+)(?=:)`, 'gm'));
    for (const [name, owner] of abandoned) if (!fs.existsSync(`/proc/${owner}`)) await run('userdel', [name]);
    await run('useradd', ['--home-dir', this.folder, '--no-create-home', '--shell', '/usr/sbin/nologin', this.user]);
    this.uid = Number((await run('id', ['-u', this.user])).stdout);
    fs.mkdirSync(this.folder);
    const key = process.env.XAUTHORITY ?? path.join(os.homedir(), '.Xauthority');
    if (fs.existsSync(key)) fs.copyFileSync(key, path.join(this.folder, '.Xauthority'));
    await this.chownToUser();
  }

  /** Makes the user the owner of all that has been put in their folder. */
  async chownToUser(): Promise<void> {
    await run('chown', ['-R', `${this.user}:`, this.folder]);
  }

  /** The environment of the user's programs. It has nothing of this checkout, its Node or its runtime. */
  get env(): Record<string, string> {
    return {
      HOME: this.folder,
      PATH: `${this.#scratch}:/usr/bin:/bin`,
      LANG: 'C.UTF-8',
      // Never the machine's own bus or readers.
      DBUS_SESSION_BUS_ADDRESS: `unix:path=${this.folder}/bus`,
      PCSCLITE_CSOCK_NAME: `${this.folder}/pcscd`,
    };
  }

  /** Returns the command that starts a program as the user, on this display. */
  onDisplay(program: string): AppCommand {
    return { executable: this.launcher(program), args: [], env: { ...this.env, DISPLAY: process.env.DISPLAY ?? '' } };
  }

  /** Writes a script that runs `command` as the user, and returns its path. */
  launcher(...command: string[]): string {
    const file = path.join(fs.mkdtempSync(path.join(this.#scratch, 'launcher-')), 'run');
    const become = `/usr/bin/setpriv --reuid ${this.user} --regid ${this.user} --clear-groups`;
    const words = command.map((word) => `'${word}'`).join(' ');
    fs.writeFileSync(file, `#!/bin/sh\ncd "$HOME" && exec ${become} ${words} "$@"\n`, { mode: 0o755 });
    return file;
  }

  /** Runs the command line from the user's path, with no display. */
  async cartwright(...args: string[]): Promise<string> {
    return (await run(this.launcher('cartwright'), args, { env: this.env })).stdout;
  }

  async purge(): Promise<void> {
    if (this.#isInstalled) await apt('purge', 'cartwright');
    this.#isInstalled = false;
  }

  async close(): Promise<void> {
    try {
      await this.purge();
    } finally {
      // Forced, as Chromium's helpers outlive the app by a moment.
      if (this.uid) await run('userdel', ['--force', this.user]);
      fs.rmSync(this.#scratch, { recursive: true, force: true, maxRetries: 3 });
    }
  }
}

/** Lists a process and all its descendants. */
export function processTree(pid: number): number[] {
  const children = fs.globSync(`/proc/${pid}/task/*/children`).flatMap((file) => {
    try {
      return fs.readFileSync(file, 'utf8').split(' ').filter(Boolean).map(Number);
    } catch {
      // The thread has just ended.
      return [];
    }
  });
  return [pid, ...children.flatMap(processTree)];
}
