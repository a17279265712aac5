import { spawnSync } from 'node:child_process';
import { run, runOrThrow } from './run.ts';

// Entries are Debian dependencies: any one side of a `|` will do. Debian 13 and Ubuntu 24.04 added the t64 names.
export const ELECTRON_PACKAGES = [
  'libgtk-3-0t64 | libgtk-3-0',
  'libasound2t64 | libasound2',
  'libnss3',
  'libgbm1',
  'fonts-dejavu-core | fonts-liberation | fonts-noto-core',
];
export const FALLBACK_PACKAGES = ['g++', 'unzip'];
export const VIRTUAL_DISPLAY_PACKAGES = ['xvfb', 'xauth'];

/** The programs that tests run. */
export const TEST_PACKAGES = [
  'p7zip-full',
  'zip',
  'unzip',
  'mame-tools',
  'xdelta3',
  'retroarch',
  'libretro-gambatte',
  'libretro-core-info',
  'xdotool',
  'x11-utils',
  'git',
  'exfat-fuse',
  'exfatprogs',
  'bindfs',
  'pcscd',
  'vsmartcard-vpcd',
  'socat',
  'poppler-utils',
  'zbar-tools',
  'iproute2',
  'samba',
  'smbclient',
  'sdcc',
  'openssh-server',
  'gnome-keyring',
  'dbus-daemon | dbus',
  'dosfstools',
  'mtools',
  'desktop-file-utils',
  'shared-mime-info',
];

/** Installs what is missing when root, else throws with the command to run. Does nothing on other systems. */
export async function installDebianPackages(wanted: string[]): Promise<void> {
  const installed = installedNames();
  if (!installed) return;
  const missing = wanted.filter((entry) => !entry.split(' | ').some((name) => installed.has(name)));
  if (missing.length === 0) return;

  if (process.getuid?.() !== 0) {
    const command = `sudo apt-get update && sudo apt-get satisfy '${missing.join(', ')}'`;
    throw new Error(`Some system packages are missing. Install them, then try again:\n\n  ${command}\n`);
  }
  console.error(`Installing system packages: ${missing.join(', ')}`);
  const env = { ...process.env, DEBIAN_FRONTEND: 'noninteractive' };
  // One unreachable source fails the update, though the others may hold all that is needed.
  await run('apt-get', ['update', '-qq'], { env });
  const flags = ['-qq', '--no-install-recommends', '--no-remove', '-o', 'DPkg::Lock::Timeout=300'];
  await runOrThrow('apt-get', ['satisfy', ...flags, ...missing], { env });
}

/** The names that installed packages have or provide, or undefined where dpkg does not manage the system. */
function installedNames(): Set<string> | undefined {
  if (process.platform !== 'linux') return undefined;
  const format = '${db:Status-Status} ${Package} ${Provides}\n';
  const { status, stdout } = spawnSync('dpkg-query', ['-W', '-f', format], { encoding: 'utf8', maxBuffer: Infinity });
  if (status !== 0) return undefined;
  const lines = stdout.split('\n').filter((line) => line.startsWith('installed '));
  return lines.length > 0 ? new Set(lines.flatMap((line) => line.split(/[ ,]+/).slice(1))) : undefined;
}
