import type {
  Answer,
  Battery,
  Cartridge,
  CoreNotice,
  Order,
  PlayerAction,
  SavedState,
  Slot,
  SlotInfo,
  PlayerCommand as PlayerWish,
} from '../src-main/launch/builtin/model.ts';

export type {
  Answer as PlayerAnswer,
  Battery,
  Cartridge,
  CoreNotice,
  Order as PlayerOrder,
  PlayerAction,
  PlayerWish,
  SavedState,
  Slot,
  SlotInfo,
};

/**
 * What the built-in player asks of the main process, about the game in `Events['session']`. `run` is the
 * cartridge's, so that a late call from one game can never touch the saves of the next.
 */
export interface PlayerApi {
  playerGame(): Cartridge;
  playerSaveBattery(request: { run: number; battery: Battery }): void;
  /** The slots that hold a state. `resume` is among them only while it agrees with the battery save. */
  playerSlots(run: number): SlotInfo[];
  playerSaveState(request: { run: number; slot: Slot } & SavedState): void;
  playerLoadState(request: { run: number; slot: Slot }): Uint8Array;
  /** Gives the file's path. */
  playerScreenshot(request: { run: number; picture: Uint8Array }): string;
  /** Waits for what tokens and the API ask of the game. Gives none once it is over. */
  playerOrders(run: number): Order[];
  playerAnswer(answer: { run: number } & Answer): void;
  /** Ends the session. The built-in player calls this once it has saved. */
  playerEnded(run?: number): void;
  coreLicences(): CoreNotice[];
}
