import fs from 'node:fs';

/** In milliseconds. */
const INTERVAL = 200;

function stampOf(file: string): string | undefined {
  try {
    const { ino, size, mtimeMs, ctimeMs } = fs.statSync(file);
    return `${ino} ${size} ${mtimeMs} ${ctimeMs}`;
  } catch {
    return undefined;
  }
}

/**
 * Tells when a file has changed and then stayed the same for two looks. It goes by the name, not by a watch on the
 * file, so it outlives a build that renames a new file into place or deletes the whole folder first.
 */
class RomWatcher {
  #file?: string;
  #loaded?: string;
  #seen?: string;
  #quietLooks = 0;

  constructor(file: string | undefined) {
    this.#follow(file);
  }

  /** True once for each change. A new `file` is one that has just been loaded. */
  look(file: string | undefined): boolean {
    if (file !== this.#file) this.#follow(file);
    const now = file && stampOf(file);
    this.#quietLooks = now === this.#seen ? this.#quietLooks + 1 : 0;
    this.#seen = now;
    if (now === undefined || now === this.#loaded || this.#quietLooks < 2) return false;
    this.#loaded = now;
    return true;
  }

  #follow(file: string | undefined): void {
    this.#file = file;
    this.#loaded = this.#seen = file && stampOf(file);
  }
}

/** Watches whichever file `current` names, until the function that it gives is called. */
export function watchRom(current: () => string | undefined, onChange: () => void, interval = INTERVAL): () => void {
  const watcher = new RomWatcher(current());
  const timer = setInterval(() => watcher.look(current()) && onChange(), interval).unref();
  return () => clearInterval(timer);
}
