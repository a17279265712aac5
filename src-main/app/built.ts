import path from 'node:path';

/** Gives the path of a file of the build, whose `main` folder holds all of this process's code. */
export const builtFile = (file: string): string => path.join(import.meta.dirname, '..', file);
