import fs from 'node:fs';
import path from 'node:path';

const MAX_FILE_BYTES = 1 << 20;
const MAX_ENTRY_CHARACTERS = 4000;
const HIDDEN = '[hidden]';

/** A web hook's whole path is its secret, so nothing of an address is kept but its host. */
const ADDRESS = /\b(https?|wss?|smb|s?ftp|ssh):\/\/(?:[^\s/]*@)?([^\s/?#"']*)([^\s"']*)/gi;
const NAMED_SECRET = /(pass(?:word|phrase)?|secret|token|key|authorization)(["']?(?:=|":)\s*)("[^"]*"|[^\s&,]+)/gi;
const CREDENTIALS = /\b(Bearer|Basic) [\w.~+/=-]{8,}/g;
/** A setting of the wrong type is quoted in its error. */
const WRONG_KEY = /(\bkey: .*received ).*/g;
/** Shorter ones, such as a MiSTer's "1", would blank half of the log, and be given away by the gaps. */
const MIN_SECRET_LENGTH = 4;

export function withoutSecrets(text: string, known: readonly (string | undefined)[]): string {
  for (const secret of known) if (secret && secret.length >= MIN_SECRET_LENGTH) text = text.replaceAll(secret, HIDDEN);
  return text
    .slice(0, MAX_ENTRY_CHARACTERS)
    .replace(ADDRESS, (_, scheme: string, host: string, rest: string) => `${scheme}://${host}${rest && '/…'}`)
    .replace(NAMED_SECRET, `$1$2${HIDDEN}`)
    .replace(CREDENTIALS, `$1 ${HIDDEN}`)
    .replace(WRONG_KEY, `$1${HIDDEN}`);
}

/** Writes `logs/cartwright.log`, and keeps the one before it. Each entry is written at once, since the next thing may be a crash. */
export class Log {
  readonly path: string;
  readonly #secrets: () => (string | undefined)[];
  #last?: { entry: string; time: number };

  constructor(home: string, secrets: () => (string | undefined)[]) {
    this.path = path.join(home, 'logs', 'cartwright.log');
    this.#secrets = secrets;
  }

  info(text: string): void {
    this.#write('info', text);
  }

  error(text: string): void {
    this.#write('error', text);
  }

  #write(level: string, text: string): void {
    const entry = `${level} ${text}`;
    const time = Date.now();
    // A fault in every frame must not push the rest out.
    if (entry === this.#last?.entry && time - this.#last.time < 1000) return;
    this.#last = { entry, time };
    try {
      // Indented, so that a file's name cannot pass for an entry.
      const lines = withoutSecrets(entry, this.#secrets()).replace(/\r\n?|\n/g, '\n  ');
      fs.mkdirSync(path.dirname(this.path), { recursive: true });
      if ((fs.statSync(this.path, { throwIfNoEntry: false })?.size ?? 0) >= MAX_FILE_BYTES) this.#rotate();
      fs.appendFileSync(this.path, `${new Date(time).toISOString()} ${lines}\n`, { mode: 0o600 });
    } catch {
      // A full or read-only disk is reported by whatever else needs it.
    }
  }

  /** Starts a new log. The old one is copied, because Windows renames no file that a viewer has open. */
  #rotate(): void {
    fs.copyFileSync(this.path, this.path.replace(/\.log$/, '.old.log'));
    fs.truncateSync(this.path);
  }
}
