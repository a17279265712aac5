export { type Database, openCache, openUserData, type Statement } from './database.ts';
export { defaultHome } from './home.ts';
export { Lock } from './lock.ts';
export { secretIn, withholdSecrets } from './secrets.ts';
