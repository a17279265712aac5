import { execFileSync } from 'node:child_process';
import { createHash } from 'node:crypto';
import fs from 'node:fs';
import os from 'node:os';
import path from 'node:path';

import { afterEach, beforeEach } from 'vitest';

import type { Archive } from '../../../src-main/files/archives/archive.ts';
import { collect, formatOf, OpenArchives } from '../../../src-main/files/index.ts';

export type Files = Record<string, Buffer>;

/** Bytes that do not compress, and are the same in every run. */
export const noise = (seed: string, length: number): Buffer =>
  createHash('shake256', { outputLength: length }).update(seed).digest();

/** For comparing: the matchers take long over large buffers. */
export const digests = (files: Files): Record<string, string> =>
  Object.fromEntries(
    Object.entries(files).map(([name, bytes]) => [name, createHash('md5').update(bytes).digest('hex')]),
  );

/** A folder and a set of open archives, both new for each test. */
export class Bench {
  folder = '';
  archives = new OpenArchives();

  constructor() {
    beforeEach(() => {
      this.folder = fs.mkdtempSync(path.join(os.tmpdir(), 'archives-'));
      this.archives = new OpenArchives(this.path('scratch'));
    });
    afterEach(() => {
      this.archives.closeAll();
      fs.rmSync(this.folder, { recursive: true });
    });
  }

  path(name: string): string {
    return path.join(this.folder, name);
  }

  write(name: string, bytes: Buffer | string): string {
    fs.mkdirSync(path.dirname(this.path(name)), { recursive: true });
    fs.writeFileSync(this.path(name), bytes);
    return this.path(name);
  }

  /** Writes files into `in`, where `run` runs. */
  fill(files: Files): void {
    for (const [name, bytes] of Object.entries(files)) this.write(`in/${name}`, bytes);
  }

  bytes(name: string): Buffer {
    return fs.readFileSync(this.path(name));
  }

  run(program: string, ...args: string[]): string {
    return execFileSync(program, args, { cwd: this.path('in'), encoding: 'utf8', stdio: 'pipe' });
  }

  open(name: string): Promise<Archive> {
    this.archives.close(this.path(name));
    return this.archives.open(this.path(name), formatOf(name)!);
  }

  async contents(name: string): Promise<Files> {
    const archive = await this.open(name);
    const files: Files = {};
    for (const entry of archive.entries) files[entry.name] = await collect(archive.read(entry.name));
    return files;
  }

  /** What these bytes hold under that name, or the error that they give. */
  outcome(name: string, bytes: Buffer): Promise<Files | Error> {
    this.write(name, bytes);
    return this.contents(name).catch((error: Error) => error);
  }

  scratchFolders(): string[] {
    return fs.existsSync(this.path('scratch')) ? fs.readdirSync(this.path('scratch')) : [];
  }
}
