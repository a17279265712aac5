export { gameOnMister, launcherThat, type MisterAccess, misterLauncher, startFile } from './player.ts';
