export { gameOnMister, launcherThat, type MisterGround, misterLauncher, startFile } from './player.ts';
