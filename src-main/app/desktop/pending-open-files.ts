import { app } from 'electron';
import * as v from 'valibot';

import { filesNamed } from './arguments.ts';

const HandedOver = v.object({ files: v.array(v.string()) });

/** Files that the system asks us to open. They wait here until the page fetches them. */
export class PendingOpenFiles {
  /** Called when the system asks for the window, with files or without. */
  onRequest?: () => void;
  readonly #waiting = filesNamed(process.argv, !!process.defaultApp, process.cwd());

  /** False if this home has a window already, which then has our files. Must run before the app is ready. */
  claim(): boolean {
    // The arguments that Chromium passes on are reordered, and mixed with its own.
    if (!app.requestSingleInstanceLock({ files: this.#waiting })) return false;
    app.on('second-instance', (_event, _argv, _folder, data) => this.add(v.is(HandedOver, data) ? data.files : []));
    app.on('open-file', (event, file) => {
      event.preventDefault();
      this.add([file]);
    });
    app.on('activate', () => this.add([]));
    return true;
  }

  add(files: readonly string[]): void {
    this.#waiting.push(...files);
    this.onRequest?.();
  }

  take(): string[] {
    return this.#waiting.splice(0);
  }
}
