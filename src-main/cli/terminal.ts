import readline from 'node:readline/promises';

import { formatBytes } from '../base/index.ts';
import type { Progress } from '../files/index.ts';
import type { JobPhase, JobContext } from '../services.ts';

/** Replaces control characters. Names come from DATs and archives, and must not be able to steer a terminal. */
// eslint-disable-next-line no-control-regex
const printable = (text: string): string => text.replace(/[\x00-\x08\x0b-\x1f\x7f-\x9f]/g, '\uFFFD');

const PHASE_LABELS: Record<JobPhase, string> = {
  'reading DATs': 'Reading DATs',
  scanning: 'Scanning',
  comparing: 'Looking at the output',
  waiting: 'Waiting for another run to finish',
  writing: 'Writing',
  renaming: 'Moving',
  verifying: 'Verifying',
  restoring: 'Restoring',
  checking: 'Checking',
  indexing: 'Indexing',
  downloading: 'Downloading',
  'asking GitHub': 'Fetching from GitHub',
};

/** Results go to standard output; progress, warnings and questions to standard error. */
export class Terminal {
  readonly job: JobContext;
  /** Everything that was shown, for `--debug-log`. */
  readonly transcript: string[] = [];
  #phase?: JobPhase;
  #hasStatus = false;

  constructor() {
    const cancel = new AbortController();
    for (const signal of ['SIGINT', 'SIGTERM', 'SIGHUP'] as const) {
      // Only the first is caught: a second one ends the process, which the journal survives too.
      process.once(signal, () => {
        this.warn('Stopping…');
        cancel.abort();
      });
    }
    // A reader such as `head` may leave early; that is no reason to stop half-way through a move.
    for (const stream of [process.stdout, process.stderr]) stream.on('error', () => {});
    this.job = { signal: cancel.signal, onProgress: (phase, progress) => this.#show(phase, progress) };
  }

  get isInteractive(): boolean {
    return process.stdin.isTTY && process.stderr.isTTY;
  }

  /** Prints a result. `paint` is the numbers of an SGR sequence, such as 31 for red. */
  print(text: string, paint?: string): void {
    this.#write(process.stdout, text, paint);
  }

  json(value: unknown): void {
    this.#clear();
    process.stdout.write(`${JSON.stringify(value, undefined, 2)}\n`);
  }

  warn(text: string): void {
    this.#write(process.stderr, text);
  }

  /** Asks a question, and gives the answer's first letter, in lower case. */
  async ask(question: string): Promise<string> {
    this.#clear();
    const lines = readline.createInterface({ input: process.stdin, output: process.stderr });
    try {
      return (await lines.question(`${printable(question)} `)).trim().toLowerCase().slice(0, 1);
    } finally {
      lines.close();
    }
  }

  #write(stream: NodeJS.WriteStream, text: string, paint?: string): void {
    this.#clear();
    this.transcript.push(text);
    stream.write(paint ? `\x1b[${paint}m${printable(text)}\x1b[0m\n` : `${printable(text)}\n`);
  }

  #clear(): void {
    if (this.#hasStatus) process.stderr.write('\r\x1b[K');
    this.#hasStatus = false;
  }

  #show(phase: JobPhase, { done, total, bytes, totalBytes }: Progress): void {
    const isNew = phase !== this.#phase;
    this.#phase = phase;
    if (!process.stderr.isTTY) {
      if (isNew) this.warn(`${PHASE_LABELS[phase]}…`);
      return;
    }
    const amounts = [
      total > 0 && `${done} of ${total}`,
      totalBytes > 0 && `${formatBytes(bytes)} of ${formatBytes(totalBytes)}`,
    ];
    const line = `${PHASE_LABELS[phase]}… ${amounts.filter(Boolean).join(', ')}`;
    process.stderr.write(`\r${line.slice(0, (process.stderr.columns || 80) - 1)}\x1b[K`);
    this.#hasStatus = true;
  }
}
