import { posix } from 'node:path';

import * as v from 'valibot';

import { FileError } from '../../base/index.ts';
import { collect, decodeText, OWN_PREFIX } from '../../files/index.ts';
import type { Drive } from '../../journal/index.ts';

/** It lies in the add-on's folder, so that one rename changes both, and an undo takes both back. */
export const RECORD_NAME = `${OWN_PREFIX}addon.json`;
export const RECORD_FORMAT = 1;
const MAX_RECORD_BYTES = 16 * 2 ** 20;

const RecordSchema = v.object({
  format: v.literal(RECORD_FORMAT),
  owner: v.string(),
  repo: v.string(),
  pattern: v.string(),
  type: v.string(),
  version: v.string(),
  identity: v.string(),
  /** Each file as it was released, with its MD5. */
  files: v.array(v.tuple([v.string(), v.string()])),
  folders: v.array(v.string()),
  /** A script's MD5, and the link's target for one that may be a link. */
  shortcuts: v.array(v.object({ path: v.string(), md5: v.string(), target: v.optional(v.string()) })),
});

export type AddonRecord = v.InferOutput<typeof RecordSchema>;

export async function readRecord(drive: Drive, folder: string): Promise<AddonRecord | undefined> {
  const file = posix.join(folder, RECORD_NAME);
  if ((await drive.stat(folder))?.kind !== 'folder' || (await drive.lstat(file))?.kind !== 'file') return undefined;
  const text = decodeText(await collect(drive.read(file), MAX_RECORD_BYTES));
  let stored: { format?: unknown } | undefined;
  try {
    stored = JSON.parse(text) as typeof stored;
    return v.parse(RecordSchema, stored);
  } catch {
    throw new FileError(
      file,
      Number(stored?.format) > RECORD_FORMAT
        ? 'it was written by a newer Cartwright; update this one'
        : 'it is damaged; delete it and install the add-on again, which keeps your files',
    );
  }
}
