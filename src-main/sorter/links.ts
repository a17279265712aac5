// Keeps the user's symbolic links true when the games that they lead to move.

import fs from 'node:fs';
import path from 'node:path';

import { canonical, extensionOf, occupantOf, splitExtension, stampOf } from '../files/index.ts';
import type { Operation } from '../journal/index.ts';
import type { InputFile, PlacedOutput } from './model.ts';

/** Gives the links that lead to another of these files. */
export function linksAmong(files: readonly InputFile[]): Set<InputFile> {
  const links = files.filter(({ link }) => link);
  const paths = new Set(links.length > 0 ? files.map((file) => file.path) : []);
  return new Set(links.filter((link) => paths.has(canonical(link.path))));
}

/** Gives the steps that point a link at its game's new file. If that has another extension, the link takes it too. */
export function repointed(link: InputFile, target: PlacedOutput): Operation[] {
  const stats = occupantOf(link.path);
  if (!stats?.isSymbolicLink()) return [];
  const stamp = stampOf(stats);
  const isSameKind = extensionOf(canonical(link.path)) === extensionOf(target.path);
  const renamed = splitExtension(link.path)[0] + extensionOf(target.path);
  const file = isSameKind || occupantOf(renamed) || renamed === target.path ? link.path : renamed;
  const relative = !path.isAbsolute(fs.readlinkSync(link.path));
  const content = {
    kind: 'link',
    mode: 'symlink',
    source: { path: target.path, size: 0 },
    relative,
    isEarly: true,
  } as const;
  if (file === link.path) return [{ kind: 'write', path: file, content, replaces: stamp }];
  return [
    { kind: 'write', path: file, content },
    { kind: 'remove', path: link.path, stamp, copies: [] },
  ];
}
