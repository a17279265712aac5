import { formatBytes, type Problem } from '../../base/index.ts';
import type { Drive, DrivePlan } from '../drive.ts';

export interface DrivePreview {
  writes: number;
  bytes: number;
  /** The least that any volume written to has, where it tells. */
  freeBytes?: number;
  /** Reasons not to start. */
  obstacles: Problem[];
}

/** Counts what a plan writes, and checks that it fits. What is replaced or removed is kept, so it frees no room. */
export async function previewOf(drive: Drive, { operations, roots }: DrivePlan): Promise<DrivePreview> {
  const preview: DrivePreview = { writes: 0, bytes: 0, obstacles: [] };
  const longestFirst = roots.toSorted((a, b) => b.length - a.length);
  const needs = new Map<string, number>();
  for (const operation of operations) {
    const { path } = operation;
    if (path.split(/[/\\]/).some((name) => Buffer.byteLength(name) > 255))
      preview.obstacles.push({ path, reason: 'a name may have at most 255 bytes' });
    if (operation.kind !== 'write') continue;
    const root = longestFirst.find((root) => path.startsWith(root)) ?? path;
    needs.set(root, (needs.get(root) ?? 0) + operation.size);
    preview.writes++;
    preview.bytes += operation.size;
  }
  for (const [root, bytes] of needs) {
    const free = await drive.freeBytes(root);
    if (free === undefined) continue;
    preview.freeBytes = Math.min(free, preview.freeBytes ?? free);
    const reason = `${formatBytes(bytes)} are needed, and only ${formatBytes(free)} are free`;
    if (bytes > free) preview.obstacles.push({ path: root, reason });
  }
  return preview;
}
