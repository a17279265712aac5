import type { Playable } from '../../library/index.ts';
import { systemById } from '../../systems/index.ts';
import type { Battery, Cartridge, SavedState, Slot } from './model.ts';
import { readBios, readRom } from './rom.ts';
import { Saves } from './saves.ts';

type Loaded = Pick<Cartridge, 'rom' | 'extension' | 'bios' | 'battery'>;

let saves: Saves;

/** The calls that the player's file thread answers. Writes are synchronous, so they land in the order asked. */
export const PLAYER_TASKS = {
  async load({ home, game, core }: { home: string; game: Playable; core: string }): Promise<Loaded> {
    const system = systemById(game.system)!;
    const bios = readBios(home, system);
    const rom = await readRom(game, system);
    saves = new Saves(home, game, core);
    return { ...rom, bios, battery: saves.readBattery() };
  },
  saveBattery: (battery: Battery) => saves.writeBattery(battery),
  slots: () => saves.slots(),
  saveState: ({ slot, ...saved }: { slot: Slot } & SavedState) => saves.writeState(slot, saved),
  loadState: (slot: Slot) => saves.readState(slot),
  screenshot: (picture: Uint8Array) => saves.writeScreenshot(picture),
  /** Answers once all that was asked before it is on the disk. */
  drain: () => undefined,
};
