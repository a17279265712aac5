import fs from 'node:fs';
import os from 'node:os';
import path from 'node:path';

import { expandHome, readText, statOf } from '../../files/index.ts';
import { systemByDatName } from '../../systems/index.ts';
import type { Launcher } from '../launcher.ts';
import { type RetroArchInstall, startRetroArch } from './retroarch-game.ts';

export interface RetroArchCore {
  /** As in its file's name: `mgba`. */
  id: string;
  name: string;
  file: string;
  systems: string[];
}

export interface RetroArch extends RetroArchInstall {
  cores: RetroArchCore[];
}

const FLATPAK = 'org.libretro.RetroArch';
const CORE_FILE = /^(.+)_libretro\.(so|dll|dylib)$/;

/** Parses lines of `key = "value"`, as in RetroArch's settings and its cores' descriptions. */
function readKeys(text: string): Map<string, string> {
  const lines = text.split('\n').map((line) => /^(\w+)\s*=(.*)$/.exec(line.trim()));
  return new Map(lines.flatMap((found) => (found ? [[found[1]!, found[2]!.trim().replace(/^"(.*)"$/, '$1')]] : [])));
}

const keysIn = (file: string): Map<string, string> => readKeys(statOf(file)?.isFile() ? readText(file) : '');

function findProgram(chosen: string, env: NodeJS.ProcessEnv): string | undefined {
  const name = process.platform === 'win32' ? 'retroarch.exe' : 'retroarch';
  const usual = [
    ...(env.PATH ?? '').split(path.delimiter).map((folder) => path.join(folder, name)),
    ...['/var/lib', expandHome('~/.local/share')].map((root) => `${root}/flatpak/exports/bin/${FLATPAK}`),
    '/Applications/RetroArch.app/Contents/MacOS/RetroArch',
    'C:\\RetroArch-Win64\\retroarch.exe',
  ];
  return (chosen ? [expandHome(chosen)] : usual).find((file) => path.isAbsolute(file) && statOf(file)?.isFile());
}

function settingsFolder(program: string, env: NodeJS.ProcessEnv): string {
  if (process.platform === 'win32') return path.dirname(program);
  if (process.platform === 'darwin') return expandHome('~/Library/Application Support/RetroArch');
  if (program.endsWith(FLATPAK)) return expandHome(`~/.var/app/${FLATPAK}/config/retroarch`);
  return path.join(env.XDG_CONFIG_HOME || path.join(os.homedir(), '.config'), 'retroarch');
}

const listOf = (folder: string): string[] => (statOf(folder)?.isDirectory() ? fs.readdirSync(folder).sort() : []);

/** Finds RetroArch and its cores. A core's description names the databases, and so the consoles, that it is for. */
export function findRetroArch(chosen = '', env = process.env): RetroArch | undefined {
  const program = findProgram(chosen, env);
  if (!program) return undefined;
  const base = settingsFolder(program, env);
  const settings = new Map(
    ['retroarch.cfg', 'config/retroarch.cfg'].flatMap((name) => [...keysIn(path.join(base, name))]),
  );
  // A leading colon stands for RetroArch's own folder.
  const configured = (key: string): string[] =>
    settings.get(key) ? [expandHome(settings.get(key)!.replace(/^:/, () => base))] : [];
  const multiarch = listOf('/usr/lib').flatMap((name) => (name.includes('-linux-') ? `/usr/lib/${name}` : []));
  const fromDistribution = program.endsWith(FLATPAK) ? [] : ['/usr/lib', '/usr/lib64', ...multiarch];
  const coreFolders = [
    ...configured('libretro_directory'),
    path.join(base, 'cores'),
    ...fromDistribution.map((folder) => `${folder}/libretro`),
  ];
  const flatpakInfo = path.resolve(program, `../../../app/${FLATPAK}/current/active/files/share/libretro/info`);
  const infoFolders = [
    ...configured('libretro_info_path'),
    path.join(base, 'info'),
    ...coreFolders,
    '/usr/share/libretro/info',
    flatpakInfo,
  ];

  const cores = new Map<string, RetroArchCore>();
  for (const folder of coreFolders) {
    for (const name of listOf(folder)) {
      const id = CORE_FILE.exec(name)?.[1];
      if (!id || cores.has(id)) continue;
      const info = keysIn(infoFolders.map((one) => path.join(one, `${id}_libretro.info`)).find(statOf) ?? '');
      const databases = (info.get('database') ?? info.get('systemname') ?? '').split('|');
      const systems = [...new Set(databases.flatMap((database) => systemByDatName(database)?.id ?? []))];
      cores.set(id, { id, name: info.get('corename') ?? id, file: path.join(folder, name), systems });
    }
  }
  return {
    program,
    cores: [...cores.values()],
    settings,
    saveFolders: [...configured('savefile_directory'), path.join(base, 'saves')],
    stateFolders: [...configured('savestate_directory'), path.join(base, 'states')],
    screenshotFolders: [...configured('screenshot_directory'), path.join(base, 'screenshots')],
  };
}

export function retroArchLaunchers({ cores, ...found }: RetroArch, fullScreen: boolean, home: string): Launcher[] {
  return cores.map((core) => ({
    id: `retroarch:${core.id}`,
    name: `RetroArch (${core.name})`,
    kind: 'external',
    canPlay: ({ system }) => core.systems.includes(system),
    start(game) {
      const content = game.entry ? `${game.path}#${game.entry}` : game.path;
      const args = [...(fullScreen ? ['--fullscreen'] : []), '-L', core.file, content];
      return startRetroArch({ ...found, args, game, coreName: core.name, home });
    },
  }));
}
