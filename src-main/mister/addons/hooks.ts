import { posix } from 'node:path';

import { folded } from '../../files/index.ts';
import type { AddonSettings } from '../../settings/index.ts';
import { quoted } from '../link/live.ts';
import type { Contents } from './tree.ts';

/** The script or link that runs a hook from outside the add-on's folder. */
export interface Shortcut {
  path: string;
  /** The files of the add-on that must be able to run. */
  runs: string[];
  script: string;
  /** An exposed hook is a link to this, where there can be links, in place of the script. */
  target?: string;
}

// Paths start from the script itself, so that they hold wherever the card is mounted.
const OPENING = `#!/bin/sh
# Made by Cartwright for an add-on. Once edited, it is yours and is left alone.
self=$(readlink -f -- "$0")`;

const wrapper = (folder: string, hook: string): string => `${OPENING}
cd -- "\${self%/*}"/${quoted(folder)} && ./${quoted(hook)} "$@"
status=$?
printf 'Press any key to continue'
if terminal=$(stty -g 2>/dev/null); then
  trap 'stty "$terminal"' EXIT
  trap 'exit 130' INT
  stty -icanon -echo min 1
fi
dd bs=1 count=1 >/dev/null 2>&1
echo
exit "$status"
`;

const forwarder = (target: string): string => `${OPENING}
exec "\${self%/*}"/${quoted(target)} "$@"
`;

/** Lists the shortcuts for an add-on's hooks. Where an action and an exposed hook have one name, the action wins. */
export function shortcutsOf(name: string, { files }: Contents, settings: AddonSettings): Shortcut[] {
  const folder = posix.join(settings.folder, name);
  const shortcuts = new Map<string, Shortcut>();
  for (const isAction of [false, true]) {
    const [hooks, into] = isAction ? [settings.actionHook, settings.scripts] : [settings.exposeHook, settings.links];
    for (const [file, { original = file }] of into ? files : []) {
      const hook = posix.basename(file);
      if (posix.relative(hooks, posix.dirname(file)) !== '' || hook.startsWith('.')) continue;
      const path = posix.join(into, hook === settings.unnamedHook ? name : `${name}_${hook}`);
      const way = posix.relative(into, folder) || '.';
      const target = posix.join(way, original);
      const form = isAction ? { script: wrapper(way, original) } : { script: forwarder(target), target };
      shortcuts.set(folded(path), { path, runs: [file, original], ...form });
    }
  }
  return [...shortcuts.values()];
}
