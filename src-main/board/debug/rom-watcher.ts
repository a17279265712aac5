import fs from 'node:fs';

const POLL_MS = 200;

function stampOf(file: string): string | undefined {
  try {
    const { ino, size, mtimeMs, ctimeMs } = fs.statSync(file);
    return `${ino} ${size} ${mtimeMs} ${ctimeMs}`;
  } catch {
    return undefined;
  }
}

/**
 * Calls `onChange` when the file that `current` names has changed and then stayed the same for two polls, and gives a
 * function that stops that. It polls by name, so it outlives a build that renames a new file into place.
 */
export function watchRom(current: () => string | undefined, onChange: () => void, interval = POLL_MS): () => void {
  let file = current();
  let loaded = file && stampOf(file);
  let seen = loaded;
  let quietPolls = 0;
  const timer = setInterval(() => {
    const isNewFile = file !== current();
    file = current();
    const now = file && stampOf(file);
    // Another file is one that has just been loaded.
    if (isNewFile) loaded = now;
    quietPolls = now === seen ? quietPolls + 1 : 0;
    seen = now;
    if (now === undefined || now === loaded || quietPolls < 2) return;
    loaded = now;
    onChange();
  }, interval).unref();
  return () => clearInterval(timer);
}
