import fs from 'node:fs';
import path from 'node:path';

import { root } from '../support/shared.ts';

export const PAGES = [
  'README.md',
  ...fs
    .readdirSync(path.join(root, 'docs'))
    .filter((name) => name.endsWith('.md'))
    .map((name) => `docs/${name}`),
];

export const textOf = (page) => fs.readFileSync(path.join(root, page), 'utf8');

/** A page's blocks of code in this language. */
export const blocksOf = (page, language) =>
  [...textOf(page).matchAll(/^```(\w*)\n(.*?)^```$/gms)]
    .filter((block) => block[1] === language)
    .map((block) => block[2]);
