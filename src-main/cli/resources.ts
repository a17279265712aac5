import path from 'node:path';

/** The board's demos. They are two folders up from this file and from the bundle alike, so it cannot move deeper. */
export const DEMOS = path.join(import.meta.dirname, '../../resources/board');
