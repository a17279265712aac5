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
import { type Output, BoardSession } from './session.ts';

interface OpenRequest {
  home: string;
  demos: string;
  game: Playable;
  settings: Settings['board'];
}

let session: BoardSession;

const romLessons = (): Lesson[] =>
  CORES.filter(({ platform, romBytes }) => platform === 'mist' && romBytes).map(lessonOf);

async function setupOf({ home, demos, game, settings }: OpenRequest): Promise<Setup> {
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

/** The calls that the board's thread answers. It runs one session, and ends with it. */
export const BOARD_TASKS = {
  romLessons,
  addLessons: ({ home, demos }: Pick<OpenRequest, 'home' | 'demos'>) => addLessons(home, demos),

  async open(request: OpenRequest): Promise<void> {
    const setup = await setupOf(request);
    session = new BoardSession(setup, request.settings, new Saves(request.home, request.game, `board-${setup.core}`));
  },
  run: (_: undefined, emit: (output: Output) => void) => session.run(emit),
  stop: () => session.stop(),
  newWindow: () => session.frames.windowIsReady(true),
  receive: (message: FromWindow) => session.receive(message),
  wait: (frames: number) => session.wait(frames),
  facts: () => session.facts(),
  choose: (effect: Effect) => session.choose(effect),
  load: ({ what, path }: { what: BoardFile; path: string }) => session.load(what, path),
  act: (action: BoardAction) => session.act(action),
  slots: () => session.saves.slots(),
  saveState: (slot: Slot) => session.saveState(slot),
  loadState: (slot: Slot) => session.loadState(slot),
  inspect: (address: number | undefined) => session.inspect(address),
  toggleBreakpoint: (address: number) => session.toggleBreakpoint(address),
};
