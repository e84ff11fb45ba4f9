// Progress and cancellation for long computations.
import type { ControlOptions } from "./types.js";

/** How long work may hold the event loop, and so delay an abort or a progress report. */
const SLICE_MILLISECONDS = 50;

export class Control {
  private readonly options: ControlOptions;
  private stage = "starting";
  private fraction = 0;
  private lastPause = performance.now();

  constructor(options: ControlOptions = {}) {
    this.options = options;
  }

  get signal(): AbortSignal | undefined {
    return this.options.signal;
  }

  /** Starts a named stage. */
  begin(stage: string): void {
    this.stage = stage;
    this.fraction = 0;
    this.report();
  }

  /**
   * Call between pieces of work, with the share of the stage that is done where that is known. It is cheap until
   * a time slice has passed; then it reports progress, lets the event loop run, and throws if the call was aborted.
   */
  async checkpoint(fraction: number = this.fraction): Promise<void> {
    this.fraction = fraction;
    if (performance.now() - this.lastPause < SLICE_MILLISECONDS) return;
    await nextTask();
    this.lastPause = performance.now();
    this.report();
  }

  private report(): void {
    this.signal?.throwIfAborted();
    this.options.onProgress?.({ stage: this.stage, fraction: this.fraction });
  }
}

/** Timers are throttled in background tabs, so browsers get a message instead. */
function nextTask(): Promise<void> {
  return new Promise((resolve) => {
    if (typeof setImmediate === "function") {
      setImmediate(resolve);
      return;
    }
    const { port1, port2 } = new MessageChannel();
    port1.onmessage = () => {
      port1.close();
      resolve();
    };
    port2.postMessage(null);
  });
}
