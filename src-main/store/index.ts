export { emptyIfDamaged, onIndexLost, openCache } from './cache.ts';
export { damagedUserData, type Database, isDamage, isSound, openUserData, type Statement } from './database.ts';
export { defaultHome } from './home.ts';
export { Lock } from './lock.ts';
export { secretIn, withholdSecrets } from './secrets.ts';
