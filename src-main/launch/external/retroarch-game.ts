import { randomUUID } from 'node:crypto';
import fs from 'node:fs/promises';
import path from 'node:path';

import { FileError, SerialQueue, UserError } from '../../base/index.ts';
import type { Playable } from '../../library/index.ts';
import { type Controls, unknownAction } from '../controls.ts';
import type { Running } from '../launcher.ts';
import { type Program, runProgram } from './program.ts';
import { keyForButton } from './retroarch-binds.ts';
import { RetroArchCommands } from './retroarch-commands.ts';
import { carrySaves, filesOf, type GameFile, isWholePng, keepCopies } from './retroarch-files.ts';
import { WindowKeys } from './window-keys.ts';

const WRITE_TIMEOUT_MS = 10_000;
const NO_SCREENSHOT = 'RetroArch saved no screenshot. Check its folder for screenshots.';
const STATE = /^\.state\d*$/;
const SCREENSHOT = /^-[\d-]+\.png$/;

// prettier-ignore
const COMMANDS = new Map(Object.entries({
  toggle_pause: 'PAUSE_TOGGLE', load_state: 'LOAD_STATE', toggle_menu: 'MENU_TOGGLE', reset: 'RESET',
  fast_forward: 'FAST_FORWARD',
}));
const ACTIONS = [...COMMANDS.keys(), 'pause', 'resume', 'save_state', 'stop'];

/** An installed RetroArch: its program, its own settings, and the folders that it writes to. */
export interface RetroArchInstall {
  program: string;
  settings: ReadonlyMap<string, string>;
  saveFolders: string[];
  stateFolders: string[];
  screenshotFolders: string[];
}

interface RetroArchStart extends RetroArchInstall {
  args: string[];
  game: Playable;
  coreName: string;
  /** Cartwright's home. */
  home: string;
}

function controlsOf(start: RetroArchStart, program: Program, commands: RetroArchCommands): Controls {
  const { game, coreName, settings, stateFolders, screenshotFolders, home } = start;
  const keys = new WindowKeys(program, 'RetroArch');
  const states = (): Promise<GameFile[]> => filesOf(game, coreName, stateFolders, STATE);
  const pictures = (): Promise<GameFile[]> => filesOf(game, coreName, screenshotFolders, SCREENSHOT);
  // Any key may be the one that saves a state, by itself or in the menu.
  const keepStates = async (): Promise<void> =>
    keepCopies(await states(), path.join(home, 'states', game.key, 'retroarch'));
  const queue = new SerialQueue();
  const enqueue = <T>(work: (isPaused: boolean) => Promise<T>): Promise<T> =>
    queue.run(() => commands.isPaused().then(work));

  /** Sends a command, and waits for the file that it writes. RetroArch reports no result. */
  async function written(command: string, list: typeof states, problem: string): Promise<string> {
    const before = new Map((await list()).map(({ file, changedAt }) => [file, changedAt]));
    await commands.send(command);
    return commands.until(problem, WRITE_TIMEOUT_MS, async () => {
      const file = (await list()).find(({ file, changedAt }) => before.get(file) !== changedAt)?.file;
      return file?.endsWith('.png') && !(await isWholePng(file)) ? undefined : file;
    });
  }

  async function act(action: string): Promise<void> {
    if (!ACTIONS.includes(action)) throw unknownAction('RetroArch', action, ACTIONS);
    if (action === 'stop') {
      program.stop();
      return program.ended;
    }
    await enqueue(async (isPaused) => {
      if (action === 'save_state') {
        await keepStates();
        await written('SAVE_STATE', states, `RetroArch saved no state. Its ${coreName} core may not have states.`);
      } else if (COMMANDS.has(action)) await commands.send(COMMANDS.get(action)!);
      else if (isPaused !== (action === 'pause')) {
        await commands.send('PAUSE_TOGGLE');
        if ((await commands.isPaused()) === isPaused)
          throw new UserError(`RetroArch did not ${action}. Close its menu, and bring its window to the front.`);
      }
    });
  }

  return {
    ready: () => enqueue(async () => {}),
    key: (code, isDown) => keys.key(code, isDown, keepStates),
    async button(button, isDown, player) {
      if (button !== 'menu') await keys.key(keyForButton(settings, button, player), isDown, keepStates);
      else if (isDown) await act('toggle_menu');
    },
    actions: ACTIONS,
    act,
    screenshot: () => enqueue(() => written('SCREENSHOT', pictures, NO_SCREENSHOT)),
  };
}

/** Writes the added settings, and opens a nameless file for replies: a pipe would break if Cartwright quit first. */
async function prepare(folder: string): Promise<{ addedSettings: string; replies: fs.FileHandle }> {
  const addedSettings = path.join(folder, 'retroarch-added.cfg');
  const output = path.join(folder, `${randomUUID()}.txt`);
  try {
    await fs.mkdir(folder, { recursive: true });
    await fs.writeFile(addedSettings, 'stdin_cmd_enable = "true"\n');
    const replies = await fs.open(output, 'a+');
    await fs.rm(output);
    return { addedSettings, replies };
  } catch (error) {
    throw new FileError(folder, error);
  }
}

export async function startRetroArch(start: RetroArchStart): Promise<Running> {
  await carrySaves(start.game, start.coreName, [...start.saveFolders, ...start.stateFolders]);
  const { addedSettings, replies } = await prepare(start.home);
  try {
    const program = await runProgram(start.program, ['--appendconfig', addedSettings, ...start.args], replies.fd);
    const controls = controlsOf(start, program, new RetroArchCommands(program, replies));
    return { stop: program.stop, ended: program.ended.finally(() => replies.close()), controls };
  } catch (error) {
    await replies.close();
    throw error;
  }
}
