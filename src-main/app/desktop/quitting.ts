import { app, type BrowserWindow, dialog } from 'electron';

import type { Job, QuitQuestion } from '../../../src-preload/contract.ts';
import type { Log } from '../../base/index.ts';
import type { Backstage } from '../backstage.ts';

const SORTING = 'Files are being sorted.';
const UNDER_WAY: Partial<Record<Job['kind'], string>> = {
  apply: SORTING,
  inbox: SORTING,
  sync: 'Games are being sent to a MiSTer.',
  script: 'A script is changing a card.',
  undo: 'A run is being undone.',
  resume: 'A run is being finished.',
  addons: "A MiSTer's add-ons are being changed.",
  saves: "A MiSTer's saves are being copied.",
};

/** Asks before a job is cut short, and lets everything save before the window goes. */
export class Quitting {
  readonly #window: BrowserWindow;
  readonly #backstage: Backstage;
  readonly #closers: (() => Promise<void>)[];
  readonly #log: Log;
  #isAsking = false;
  #isLeaving = false;

  constructor(window: BrowserWindow, backstage: Backstage, closers: (() => Promise<void>)[], log: Log) {
    this.#window = window;
    this.#backstage = backstage;
    this.#closers = closers;
    this.#log = log;
    window.on('close', (event) => {
      event.preventDefault();
      void this.#ask();
    });
  }

  get question(): QuitQuestion | undefined {
    const title = this.#backstage.job && UNDER_WAY[this.#backstage.job.kind];
    const text = 'Stopping loses nothing. You can finish or undo the run from History later.';
    return title ? { title, text, yes: 'Stop and quit' } : undefined;
  }

  async leave(): Promise<void> {
    if (this.#isLeaving) return;
    this.#isLeaving = true;
    // One part's failure must not keep the others from saving, or the window from closing.
    for (const close of this.#closers)
      await close().catch((error: Error) => this.#log.error(`Closing: ${error.stack}`));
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
