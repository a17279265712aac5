import type {
  BoardAction,
  BoardFacts,
  BoardFile,
  Choosing,
  FromWindow,
  Inspection,
  Lesson,
  Rows,
  Signs,
  Update,
} from '../src-main/launch/board/model.ts';
import type { Effect } from '../src-main/osd/index.ts';
import type { PlayerAnswer, PlayerOrder, Slot, SlotInfo } from './player-contract.ts';

export type { BoardAction, BoardFacts, BoardFile, FromWindow, Inspection, Lesson, Rows, Signs, Update };

/** What the board's view asks of the main process. `run` keeps a late call from reaching the next game. */
export interface BoardApi {
  /** Puts every lesson into the library. */
  addLessons(): void;
  /** The lessons that a ROM can run on, and the one that its folder suggests. Nothing for a lesson's own file. */
  lessonsForRom(path: string): { lessons: Lesson[]; guess: string } | undefined;

  /**
   * Gives the run. The page is then posted `{ boardPorts: run }` with two ports: one takes `FromWindow` and gives
   * `Update`, and the other gives sound.
   */
  boardConnect(): number;
  boardFacts(run: number): BoardFacts;
  /** Does what an item of the core's menu is for. */
  boardChoose(request: { run: number; effect: Exclude<Effect, { kind: 'close' }> }): Choosing;
  boardLoad(request: { run: number; what: BoardFile; path: string }): void;
  /** Gives the path of the file that it wrote, if any. */
  boardAct(request: { run: number; action: BoardAction }): string | undefined;
  boardSlots(run: number): SlotInfo[];
  boardUseSlot(request: { run: number; slot: Slot; isSaving: boolean }): void;
  /** Without `address`, the memory shown is the stack. */
  boardInspect(request: { run: number; address?: number }): Inspection;
  boardToggleBreakpoint(request: { run: number; address: number }): void;
  /** Resolves after the time of so many frames. */
  boardWait(request: { run: number; frames: number }): void;
  /** Shows the board's web page in the user's browser. */
  boardBrowse(run: number): void;
  boardOrders(run: number): PlayerOrder[];
  boardAnswer(answer: { run: number } & PlayerAnswer): void;
  boardQuit(run: number): void;
}
