// electron-builder's own deb target downloads fpm, and links /usr/bin/cartwright to the window's program.
import fs from 'node:fs';
import path from 'node:path';
import { ELECTRON_PACKAGES } from '../debian.ts';
import { runOrThrow } from '../run.ts';
import { type Edition, LINUX_EXECUTABLE, LINUX_FOLDER } from './edition.ts';
import { ICON, iconPng } from './icon.ts';
import { ROM_TYPES } from './rom-types.ts';

const ARCHITECTURES: Partial<Record<NodeJS.Architecture, string>> = { x64: 'amd64', arm64: 'arm64' };
/** better-sqlite3 sets the C library's version. GTK brings the rest of what Electron links to. */
const DEPENDS = ['libc6 (>= 2.34)', 'libstdc++6', 'libudev1', ...ELECTRON_PACKAGES];
const RECOMMENDS = ['7zip', 'libpcsclite1', 'pcscd', 'xdg-utils'];
const SUGGESTS = ['mame-tools', 'retroarch', 'smbclient', 'xdotool'];
const ICON_SIZES = [32, 48, 64, 128, 256, 512];

const DESKTOP_ENTRY = `[Desktop Entry]
Type=Application
Name=Cartwright
GenericName=ROM manager
Comment=Sort, browse and play your games
Exec=${LINUX_FOLDER}/${LINUX_EXECUTABLE} %F
Icon=cartwright
Terminal=false
Categories=Game;Emulator;
Keywords=ROM;DAT;MiSTer;NFC;Zaparoo;retro;
StartupWMClass=Cartwright
MimeType=${ROM_TYPES.map(({ mime }) => `${mime};`).join('')}
`;

/** A tilde sorts a test build before the release of the same number, so apt takes that as an upgrade. */
export const debianVersion = (version: string): string => version.replace('-', '~');

function control({ version, description, arch }: Edition, kilobytes: number): string {
  return `Package: cartwright
Version: ${debianVersion(version)}
Architecture: ${ARCHITECTURES[arch]}
Maintainer: ${process.env.CARTWRIGHT_MAINTAINER || 'Cartwright <cartwright@example.invalid>'}
Installed-Size: ${kilobytes}
Depends: ${DEPENDS.join(', ')}
Recommends: ${RECOMMENDS.join(', ')}
Suggests: ${SUGGESTS.join(', ')}
Section: games
Priority: optional
Description: ${description}
 Plays the games here or on a MiSTer, and writes NFC tokens that start them.
 The command line is "cartwright".
`;
}

/** Whatever the builder's umask, all may read and only root may write. Returns the size in kilobytes. */
function settleModes(tree: string): number {
  let kilobytes = 0;
  for (const name of ['', ...fs.readdirSync(tree, { recursive: true, encoding: 'utf8' })]) {
    const file = path.join(tree, name);
    const stats = fs.lstatSync(file);
    if (!stats.isSymbolicLink()) fs.chmodSync(file, stats.mode & 0o100 ? 0o755 : 0o644);
    kilobytes += stats.isFile() ? Math.ceil(stats.size / 1024) : 1;
  }
  return kilobytes;
}

/** Moves `app` into `tree`, a new folder, and packs that. Returns the package's path. */
export async function makeDeb(
  edition: Edition,
  { app, tree, output }: Record<'app' | 'tree' | 'output', string>,
  compress: boolean,
): Promise<string> {
  const at = (file: string): string => {
    fs.mkdirSync(path.dirname(path.join(tree, file)), { recursive: true });
    return path.join(tree, file);
  };
  const own = (file: string): string => path.join(import.meta.dirname, 'linux', file);

  fs.renameSync(app, at(LINUX_FOLDER));
  fs.symlinkSync(`${LINUX_FOLDER}/resources/bin/cartwright`, at('usr/bin/cartwright'));
  fs.writeFileSync(at('usr/share/applications/cartwright.desktop'), DESKTOP_ENTRY);
  fs.copyFileSync(ICON, at('usr/share/icons/hicolor/scalable/apps/cartwright.svg'));
  for (const size of ICON_SIZES) {
    fs.writeFileSync(at(`usr/share/icons/hicolor/${size}x${size}/apps/cartwright.png`), iconPng(size));
  }
  fs.copyFileSync(own('copyright'), at('usr/share/doc/cartwright/copyright'));
  fs.copyFileSync(own('apparmor-profile'), at(`${LINUX_FOLDER}/resources/apparmor-profile`));
  for (const script of ['postinst', 'postrm']) fs.copyFileSync(own(script), at(`DEBIAN/${script}`));
  fs.writeFileSync(at('DEBIAN/control'), control(edition, settleModes(tree)));
  // Chromium's sandbox needs this helper where users may not make namespaces.
  fs.chmodSync(at(`${LINUX_FOLDER}/chrome-sandbox`), 0o4755);

  // GitHub would rename a file with a tilde.
  const file = path.join(output, `cartwright_${edition.version}_${ARCHITECTURES[edition.arch]}.deb`);
  const compression = compress ? ['-Zzstd', '-z15'] : ['-Znone'];
  await runOrThrow('dpkg-deb', ['--root-owner-group', ...compression, '--build', tree, file], {
    stdio: ['ignore', 'ignore', 'inherit'],
  });
  return file;
}
