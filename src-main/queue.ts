/** Runs work one piece at a time, in the order given. A piece that fails does not hold up the next. */
export class Queue {
  private last: Promise<unknown> = Promise.resolve();

  add<Result>(work: () => Result | Promise<Result>): Promise<Result> {
    const result = this.last.then(work);
    this.last = Promise.allSettled([result]);
    return result;
  }

  /** Resolves once all that has been added so far is over. */
  async idle(): Promise<void> {
    await this.last;
  }
}
