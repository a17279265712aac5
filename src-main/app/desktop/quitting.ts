import { app, type BrowserWindow, dialog } from 'electron';

import { type Log, stackOf } from '../../base/index.ts';
import { operations } from '../../operations/index.ts';
import type { Runtime } from '../../runtime/index.ts';
import type { ApiServer } from '../../server/index.ts';

export interface QuitQuestion {
  title: string;
  text: string;
  yes: string;
}

/** Asks before a job is cut short, and lets everything save before the window goes. */
export class Quitting {
  readonly #window: BrowserWindow;
  readonly #runtime: Runtime;
  readonly #api: ApiServer;
  readonly #log: Log;
  #isAsking = false;
  #isLeaving = false;

  constructor(window: BrowserWindow, runtime: Runtime, api: ApiServer, log: Log) {
    this.#window = window;
    this.#runtime = runtime;
    this.#api = api;
    this.#log = log;
    window.on('close', (event) => {
      event.preventDefault();
      void this.#ask();
    });
  }

  get question(): QuitQuestion | undefined {
    const title = this.#runtime.jobs.active.map(({ operation }) => operations[operation].quitWarning).find(Boolean);
    const text = 'Stopping loses nothing. You can finish or undo the run from History later.';
    return title ? { title, text, yes: 'Stop and quit' } : undefined;
  }

  async leave(): Promise<void> {
    if (this.#isLeaving) return;
    this.#isLeaving = true;
    // One part's failure must not keep the others from saving, or the window from closing.
    for (const part of [this.#api, this.#runtime])
      await part.close().catch((error: unknown) => this.#log.error(`Closing: ${stackOf(error)}`));
    this.#log.info('Quit.');
    this.#window.destroy();
    app.quit();
  }

  async #ask(): Promise<void> {
    if (this.#isAsking || this.#isLeaving) return;
    const { question } = this;
    if (question) {
      this.#isAsking = true;
      const { response } = await dialog.showMessageBox(this.#window, {
        type: 'question',
        message: question.title,
        detail: question.text,
        buttons: ['Keep going', question.yes],
        cancelId: 0,
      });
      this.#isAsking = false;
      if (response !== 1) return;
    }
    await this.leave();
  }
}
