import fs from 'node:fs';
import path from 'node:path';

export const root = path.resolve(import.meta.dirname, '../..');
export const shared = path.resolve(root, '../shared');

/** Suites that read the reference material use `describe.skipIf(!hasShared)`. */
export const hasShared = fs.existsSync(path.join(shared, 'dats'));

/** True under `npm run check`, which has no build and no Debian packages. A test that reads their files skips then. */
export const isCheck = import.meta.env?.MODE === 'check';
