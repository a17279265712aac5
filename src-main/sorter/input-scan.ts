import { isDeepStrictEqual } from 'node:util';

import {
  type Depth,
  type FoundFile,
  type Scan,
  scanFiles,
  type ScannedFile,
  type ScanContext,
} from '../files/index.ts';
import { append } from './model.ts';

/**
 * Scans the inputs. How deeply depends on the DATs, but nearly all call for the same, so the threads start on that
 * while the DATs are being read.
 */
export class InputScan {
  readonly #context: ScanContext;
  readonly #stop = new AbortController();
  #early?: { files: readonly FoundFile[]; depth: Depth; scan: Promise<Scan> };
  #isAwaited = false;

  constructor(context: ScanContext) {
    this.#context = context;
  }

  /** Starts to scan at the likely depth. It must be followed by `abandon`, whatever happens. */
  begin(files: readonly FoundFile[], depth: Depth): void {
    const { signal, onProgress } = this.#context;
    const scan = scanFiles(files, depth, {
      ...this.#context,
      signal: signal ? AbortSignal.any([signal, this.#stop.signal]) : this.#stop.signal,
      onProgress: (progress) => this.#isAwaited && onProgress?.(progress),
    });
    // Its failure is met when it is awaited.
    scan.catch(() => {});
    this.#early = { files, depth, scan };
  }

  /** Scans whatever `begin` did not cover. `files` are all the inputs. */
  async finish(files: readonly FoundFile[], depthOf: (file: FoundFile) => Depth): Promise<Scan> {
    const early = this.#early;
    const begun = new Set(early?.files);
    const depths = new Map<Depth, boolean>();
    const wasEnough = (file: FoundFile): boolean => {
      const depth = depthOf(file);
      if (!depths.has(depth)) depths.set(depth, isDeepStrictEqual(depth, early!.depth));
      return depths.get(depth)!;
    };
    const settled = new Set(files.filter((file) => begun.has(file) && wasEnough(file)));
    const wasRight = settled.size * 2 > begun.size;
    this.#isAwaited = wasRight;
    if (!wasRight) await this.abandon();
    const scans = early && wasRight ? [await early.scan] : [];

    const groups = new Map<Depth, FoundFile[]>();
    for (const file of files) if (!wasRight || !settled.has(file)) append(groups, depthOf(file), file);
    for (const [depth, group] of groups) scans.push(await scanFiles(group, depth, this.#context));
    const read = scans.reduce((sum, scan) => sum + scan.read, 0);
    return {
      files: files.filter((file): file is ScannedFile => !!(file as Partial<ScannedFile>).facts),
      // A file that was begun at the wrong depth has been scanned twice.
      unreadable: [...new Map(scans.flatMap((scan) => scan.unreadable).map((one) => [one.path, one])).values()],
      read: Math.min(files.length, read),
    };
  }

  /** Stops the early scan, and returns once no thread is scanning any more. */
  async abandon(): Promise<void> {
    this.#stop.abort();
    await Promise.allSettled([this.#early?.scan]);
  }
}
