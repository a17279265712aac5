import { execFileSync, spawnSync } from 'node:child_process';
import fs from 'node:fs';

import { onTestFinished } from 'vitest';

/** Mounts a file system until the test ends. The test is skipped where that cannot be done, as by any user but root. */
export function mount(context, folder, program, ...args) {
  fs.mkdirSync(folder, { recursive: true });
  const { status, stderr, error } = spawnSync(program, [...args, folder], { encoding: 'utf8' });
  if (status !== 0) context.skip(`${program} cannot mount here: ${error?.message ?? stderr}`);
  onTestFinished(() => void execFileSync('umount', ['-l', folder]));
}

export function exfatAt(context, folder) {
  const image = `${folder}.img`;
  fs.writeFileSync(image, Buffer.alloc(8 << 20));
  spawnSync('mkfs.exfat', [image]);
  mount(context, folder, 'mount', '-t', 'exfat-fuse', '-o', 'loop', image);
}
