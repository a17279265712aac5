export { gameOnMister, customMisterLauncher, type MisterAccess, misterLauncher, startFile } from './player.ts';
