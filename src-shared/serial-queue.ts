/** Runs pieces of work one after another. One that fails does not hold up the next. */
export class SerialQueue {
  #last: Promise<unknown> = Promise.resolve();

  run<T>(work: () => T | Promise<T>): Promise<T> {
    const result = this.#last.then(work);
    this.#last = result.catch(() => undefined);
    return result;
  }

  /** Resolves once all the work queued so far is done. */
  idle(): Promise<unknown> {
    return this.#last;
  }
}
