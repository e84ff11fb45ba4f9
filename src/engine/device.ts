// One GPU device, opened again when it has failed, and the queue of jobs that take turns on it.
import type { GpuEngine } from "./gpu/index.js";

export class Device {
  private opened: GpuEngine | undefined;
  private lastTurn: Promise<unknown> = Promise.resolve();
  private turns = 0;

  constructor(private readonly openEngine: () => Promise<GpuEngine>) {}

  /** The engine, if one is open and has not failed. */
  get engine(): GpuEngine | undefined {
    return this.opened?.failed ? undefined : this.opened;
  }

  /** Calls must not overlap. */
  async open(): Promise<GpuEngine> {
    if (this.opened?.failed) this.close();
    this.opened ??= await this.openEngine();
    return this.opened;
  }

  close(): void {
    this.opened?.dispose();
    this.opened = undefined;
  }

  /** Gives pooled memory back, unless a job is about to use it. */
  trim(): void {
    if (this.turns === 0) this.opened?.trim();
  }

  /** Resolves when the jobs already begun are over. */
  async drained(): Promise<void> {
    await this.lastTurn;
  }

  /**
   * Taking turns bounds the device's memory and keeps the jobs' counts apart. An abort rejects at once, whether the
   * job is still waiting or the device is still busy with it.
   */
  takeTurn<T>(signal: AbortSignal | undefined, job: () => Promise<T>): Promise<T> {
    this.turns++;
    const turn = this.lastTurn.then(async () => {
      try {
        signal?.throwIfAborted();
        return await job();
      } finally {
        this.turns--;
        if (this.opened?.failed) this.close();
      }
    });
    this.lastTurn = turn.catch(() => undefined);
    return new Promise((resolve, reject) => {
      const abort = (): void => reject(signal?.reason);
      if (signal?.aborted) abort();
      signal?.addEventListener("abort", abort);
      turn.then(resolve, reject).finally(() => signal?.removeEventListener("abort", abort));
    });
  }
}
