// One step in starting a device. Jobs wait for it together, each until its own deadline, and it may outlast them all.
import type { Clock } from "../device-source.js";

interface Run {
  readonly done: Promise<void>;
  /** Aborted when a job stops waiting. */
  readonly left: AbortController;
}

export class Step {
  /** How long the step takes: a guess, until it has run. */
  seconds: number;
  /** What the budget must cover before a job waits. It doubles with each missed deadline, so few wait on a hang. */
  price: number;
  private run: Run | undefined;

  constructor(
    private readonly clock: Clock,
    guess: number,
  ) {
    this.seconds = guess;
    this.price = guess;
  }

  /**
   * Waits up to `limit` seconds for the step, and tells whether it ended. Unless it is under way, it begins with
   * `action`, whose signal says that a job has stopped waiting. An abort of `signal` rejects at once.
   */
  wait(limit: number, signal: AbortSignal | undefined, action: (left: AbortSignal) => Promise<void>): Promise<boolean> {
    const { price } = this;
    return new Promise((resolve, reject) => {
      signal?.throwIfAborted();
      // The deadline is set first, since an action can block before it returns its promise.
      const cancel = this.clock.after(limit, () => {
        this.seconds = Math.max(this.seconds, limit);
        this.price = Math.max(this.price, 2 * price);
        leave();
        resolve(false);
      });
      this.run ??= this.begin(action);
      const { done, left } = this.run;
      const stopWatching = (): void => {
        cancel();
        signal?.removeEventListener("abort", abort);
      };
      const leave = (): void => {
        stopWatching();
        left.abort();
      };
      const abort = (): void => {
        leave();
        reject(signal?.reason);
      };
      signal?.addEventListener("abort", abort);
      done.finally(stopWatching).then(() => resolve(true), reject);
      if (signal?.aborted) abort();
    });
  }

  private begin(action: (left: AbortSignal) => Promise<void>): Run {
    const left = new AbortController();
    const start = this.clock.now();
    const done = action(left.signal).finally(() => {
      this.run = undefined;
      // In the background a step shares the thread with a solve, so its time there says little.
      if (left.signal.aborted) return;
      this.seconds = this.clock.now() - start;
      this.price = this.seconds;
    });
    return { done, left };
  }
}
