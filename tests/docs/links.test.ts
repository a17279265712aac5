import fs from 'node:fs';
import path from 'node:path';

import { expect, it } from 'vitest';

import { root } from '../support/shared.ts';
import { PAGES, textOf } from './pages.ts';

const proseOf = (page) => textOf(page).replace(/^```.*?^```$/gms, '');
const anchorsOf = (page) =>
  [...proseOf(page).matchAll(/^#+ (.*)$/gm)].map(([, title]) =>
    title
      .toLowerCase()
      .replace(/[^\w -]/g, '')
      .replaceAll(' ', '-'),
  );
const linksOf = (page) =>
  [
    ...proseOf(page)
      .replace(/`[^`\n]*`/g, '')
      .matchAll(/\]\((?!\w+:)([^)#]*)(?:#([^)]*))?\)/g),
  ].map(([link, file, anchor]) => ({
    link,
    anchor,
    target: file ? path.posix.join(path.posix.dirname(page), file) : page,
  }));

it('has no link that leads nowhere', () => {
  const isBroken = ({ target, anchor }) =>
    !fs.existsSync(path.join(root, target)) || (anchor && !anchorsOf(target).includes(anchor));
  expect(
    PAGES.flatMap((page) =>
      linksOf(page)
        .filter(isBroken)
        .map(({ link }) => `${page}: ${link}`),
    ),
  ).toEqual([]);
});

it('lists every page in the README', () => {
  const listed = linksOf('README.md').map(({ target }) => target);
  expect(PAGES.slice(1).filter((page) => !listed.includes(page))).toEqual([]);
});
