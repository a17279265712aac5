import path from 'node:path';

import { FileError } from '../../base/index.ts';
import { CORES, type Setup } from '../../board/index.ts';
import type { Playable } from '../../library/index.ts';
import type { Effect } from '../../osd/index.ts';
import type { Settings } from '../../settings/index.ts';
import type { Slot } from '../builtin/model.ts';
import { Saves } from '../builtin/saves.ts';
import { unpackGame } from '../external/unpack.ts';
import { guessLesson, isLessonFile, readLessonFile } from './lesson-files.ts';
import { addLessons, lessonOf } from './lessons.ts';
import type { BoardAction, BoardFile, FromWindow, Lesson } from './model.ts';
import { type Output, Sitting } from './session.ts';

interface Opening {
  home: string;
  demos: string;
  game: Playable;
  settings: Settings['board'];
}

let sitting: Sitting;

const romLessons = (): Lesson[] =>
  CORES.filter(({ platform, romBytes }) => platform === 'mist' && romBytes).map(lessonOf);

async function setupOf({ home, demos, game, settings }: Opening): Promise<Setup> {
  const file = game.entry ? await unpackGame(game, home) : game.path;
  const folders = { demos, store: path.join(home, 'board') };
  if (!isLessonFile(file)) {
    const core = settings.lessons[game.path] ?? guessLesson(game.path, romLessons());
    return { ...folders, core, rom: file, card: path.dirname(game.path) };
  }
  const core = readLessonFile(file);
  const ids = CORES.map(({ id }) => id);
  if (!ids.includes(core))
    throw new FileError(game.path, `it names no lesson that there is; choose from ${ids.join(', ')}`);
  return { ...folders, core };
}

/** What the board's thread does. It has one sitting, and ends with it. */
export const BOARD_TASKS = {
  romLessons,
  addLessons: ({ home, demos }: Pick<Opening, 'home' | 'demos'>) => addLessons(home, demos),

  async open(opening: Opening): Promise<void> {
    const setup = await setupOf(opening);
    sitting = new Sitting(setup, opening.settings, new Saves(opening.home, opening.game, `board-${setup.core}`));
  },
  run: (_: undefined, emit: (output: Output) => void) => sitting.run(emit),
  stop: () => sitting.stop(),
  newWindow: () => sitting.feed.windowIsReady(true),
  receive: (message: FromWindow) => sitting.receive(message),
  wait: (frames: number) => sitting.wait(frames),
  facts: () => sitting.facts(),
  choose: (effect: Effect) => sitting.choose(effect),
  load: ({ what, path }: { what: BoardFile; path: string }) => sitting.load(what, path),
  act: (action: BoardAction) => sitting.act(action),
  slots: () => sitting.saves.slots(),
  saveState: (slot: Slot) => sitting.saveState(slot),
  loadState: (slot: Slot) => sitting.loadState(slot),
  inspect: (address: number | undefined) => sitting.inspect(address),
  toggleBreakpoint: (address: number) => sitting.toggleBreakpoint(address),
};
