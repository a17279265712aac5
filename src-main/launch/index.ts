export { BOARD_ACTIONS, BOARD_FILES, BoardLauncher } from './board/index.ts';
export { BuiltinPlayer, MOST_BATTERY_BYTES } from './builtin/index.ts';
export { type Controls, PAD_BUTTONS, type PadButton } from './controls.ts';
export { commandLauncher } from './external/command.ts';
export { findRetroArch, type RetroArch, retroArchLaunchers } from './external/retroarch.ts';
export { steamGame, steamLauncher } from './external/steam.ts';
export { unpackGame } from './external/unpack.ts';
export { chooseLauncher, LaunchService } from './launch.ts';
export type { Launcher, Running, Session, StartOptions } from './launcher.ts';
export {
  gameOnMister,
  launcherThat,
  type MisterGround,
  misterLauncher,
  placeByName,
  startFile,
} from './mister/index.ts';
