export { gameOnMister, launcherThat, type MisterGround, misterLauncher, placeByName, startFile } from './player.ts';
