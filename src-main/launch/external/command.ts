import path from 'node:path';

import { UserError } from '../../base/index.ts';
import { expandHome } from '../../files/index.ts';
import type { Playable } from '../../library/index.ts';
import type { Command } from '../../settings/index.ts';
import { type Controls, unknownAction } from '../controls.ts';
import type { Launcher } from '../launcher.ts';
import { type Program, runProgram } from './program.ts';
import { isSteamUrl, openInSteam, type OpenUrl } from './steam.ts';
import { removeUnpacked } from './unpack.ts';
import { WindowKeys } from './window-keys.ts';

/** Puts a zipped game into a folder of its own, and gives the file. */
export type Unpack = (game: Playable) => Promise<string>;

/** Fills in one argument's placeholders. Each is replaced once, so a value can neither split nor become another. */
function fillIn(template: string, game: Playable, file: string): string {
  const { name, system, path: archive } = game;
  const values: Record<string, string> = { path: file, archive, folder: path.dirname(archive), name, system };
  return template.replace(/\{(path|archive|folder|name|system)\}/g, (_, key: string) => values[key]!);
}

/** Makes the controls for an unknown emulator, which take only keys and `stop`. */
function controlsOf(program: Program, name: string): Controls {
  const keys = new WindowKeys(program, name);
  const refuse = (what: string): Promise<never> =>
    Promise.reject(new UserError(`Cartwright cannot ${what} in ${name}. Press its key for that with input.keyboard.`));
  return {
    ready: () => keys.ready(),
    key: (code, isDown) => keys.key(code, isDown),
    button: () => refuse("press a pad's button"),
    takesCoinsAsKeys: true,
    actions: ['stop'],
    async act(action) {
      if (action !== 'stop') throw unknownAction(name, action, ['stop']);
      program.stop();
      await program.ended;
    },
    screenshot: () => refuse('take a screenshot'),
  };
}

export function commandLauncher(command: Command, unpack: Unpack, openUrl: OpenUrl): Launcher {
  return {
    id: `command:${command.name}`,
    name: command.name,
    kind: 'external',
    canPlay: () => true,
    async start(game) {
      if (!command.program)
        throw new UserError(`The command "${command.name}" has no program. Choose one in Settings.`);
      if (isSteamUrl(command.program)) return openInSteam(command.program, openUrl);
      const needsUnpacking = game.entry !== '' && command.arguments.some((argument) => argument.includes('{path}'));
      const file = needsUnpacking ? await unpack(game) : game.path;
      const tidy = (): Promise<void> | undefined => (needsUnpacking ? removeUnpacked(file) : undefined);
      try {
        const args = command.arguments.map((argument) => fillIn(argument, game, file));
        const running = await runProgram(expandHome(command.program), args);
        return { stop: running.stop, ended: running.ended.finally(tidy), controls: controlsOf(running, command.name) };
      } catch (error) {
        await tidy();
        throw error;
      }
    },
  };
}
