import { createHash } from 'node:crypto';

import { Cancelled, FileError } from '../../base/index.ts';
import { type Chunks, readChecked, type OpenArchives } from '../../files/index.ts';
import type { DriveOperation } from '../drive.ts';
import type { DriveRunContext } from './context.ts';

export type DriveWrite = Extract<DriveOperation, { kind: 'write' }>;

export interface TransferOptions {
  archives: OpenArchives;
  /** How much of this file is there. */
  onBytes(bytes: number): void;
}

function chunksOf({ drive }: DriveRunContext, { content }: DriveWrite, archives: OpenArchives): Chunks {
  if ('base64' in content) return [Buffer.from(content.base64, 'base64')];
  return 'copyOf' in content
    ? drive.read(content.copyOf)
    : readChecked(content.source, { archives: archives, onBytes() {} });
}

/** Fills `temporary`, going on from what an earlier try left there, and gives the size and MD5 that it then has. */
export async function transfer(
  context: DriveRunContext,
  write: DriveWrite,
  temporary: string,
  { archives, onBytes }: TransferOptions,
): Promise<{ size: number; md5: string }> {
  const { drive, signal } = context;
  const left = await drive.lstat(temporary);
  const canGoOn = left?.kind === 'file' && left.size > 0 && left.size <= write.size;
  if (left && !canGoOn) await drive.unlink(temporary);
  const copied = 'copyOf' in write.content ? await drive.stat(write.content.copyOf) : undefined;

  for (const start of canGoOn ? [left.size, 0] : [0]) {
    const hash = createHash('md5');
    let size = 0;
    const rest = async function* (): AsyncGenerator<Buffer> {
      for await (const chunk of chunksOf(context, write, archives)) {
        if (signal?.aborted) throw new Cancelled();
        hash.update(chunk);
        const unsent = chunk.subarray(Math.max(0, start - size));
        size += chunk.length;
        if (unsent.length > 0) yield unsent;
        onBytes(size);
      }
    };
    await drive.write(temporary, rest(), { start, mode: write.mode, modified: copied?.modified });
    const md5 = hash.digest('hex');
    if ((await drive.md5(temporary)) === md5) return { size, md5 };
  }
  throw new FileError(write.path, 'it reads back differently from what was sent; check the card');
}
