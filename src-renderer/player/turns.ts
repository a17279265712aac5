/** Runs pieces of work one after another. One that fails does not hold up the next. */
export class Turns {
  /** Resolves once all that has been asked so far is done. */
  settled: Promise<unknown> = Promise.resolve();

  take<T>(work: () => T | Promise<T>): Promise<T> {
    const result = this.settled.then(work);
    this.settled = result.catch(() => undefined);
    return result;
  }
}
