import fs from 'node:fs';
import path from 'node:path';

import { trackEntry } from './archives/chd-sheets.ts';
import { makeChd } from './archives/make-chd.ts';
import { isCopy } from './compare.ts';
import type { ReadContext } from './inspect.ts';
import { writeAt } from './io.ts';
import { extensionOf } from './paths.ts';
import { isSheet, sheetFiles } from './sheets.ts';
import { type Member, readChecked, withSpares } from './source.ts';
import { readText } from './text.ts';

async function gather({ name, source: first }: Member, folder: string, context: ReadContext): Promise<void> {
  const file = path.join(folder, path.basename(name));
  await withSpares(first, async (source) => {
    const fd = fs.openSync(file, 'w');
    try {
      let position = 0;
      for await (const chunk of readChecked(source, context)) {
        writeAt(fd, chunk, position);
        position += chunk.length;
      }
    } finally {
      fs.closeSync(fd);
    }
  });
}

/**
 * Makes a CHD of a sheet and its tracks, in order, or of an ISO; then reads every track back out of it and compares.
 * `members` starts with the sheet.
 */
export async function writeChd(
  output: string,
  kind: 'cd' | 'dvd',
  members: Member[],
  context: ReadContext,
): Promise<void> {
  const folder = context.archives.scratch();
  try {
    // The sheet finds its tracks by their DAT's names, which the files at hand need not have.
    for (const member of members) await gather(member, folder, context);
    const input = path.join(folder, path.basename(members[0]!.name));
    const tracks = members.filter(({ name }) => !isSheet(name));
    if (isSheet(input) && sheetFiles(readText(input), extensionOf(input)).length !== tracks.length) {
      throw new Error("its sheet does not name the game's files, so a CHD would not hold them all");
    }
    fs.rmSync(output, { force: true });
    await makeChd(input, output, kind, {
      scratch: () => fs.mkdtempSync(path.join(folder, 'work-')),
      checkpoint: () => context.onBytes(0),
    });
    const quiet = { archives: context.archives, onBytes: () => context.onBytes(0) };
    for (const [index, { name, source }] of tracks.entries()) {
      const of = { path: path.join(folder, path.basename(name)), size: source.size };
      const entry = { format: 'chd', name: trackEntry(extensionOf(input), index, tracks.length) } as const;
      if (!(await isCopy({ of, at: { path: output, entry } }, quiet)))
        throw new Error(`${name} does not come out of a CHD as it went in`);
    }
  } finally {
    context.archives.close(output);
    fs.rmSync(folder, { recursive: true, force: true });
  }
}
