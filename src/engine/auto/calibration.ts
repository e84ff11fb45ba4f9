// The rates that `auto` has measured: the device's once, and the host's once for each number of threads.
import type { Rates } from "../cost-model.js";
import { leaseCpuEngine } from "../cpu/index.js";
import type { DeviceSource, Progress } from "../device-source.js";
import type { Engine } from "../engine.js";

export class Calibration {
  /** Without the host's rate. */
  private ofDevice: Progress["known"] = {};
  /** By the `threads` option. */
  private readonly complete = new Map<number | undefined, Rates>();
  private cpuJobs = 0;
  /** Some rate was measured while a solve was holding the thread. */
  private disturbed = false;

  constructor(private readonly source: DeviceSource) {}

  /** Disturbed rates serve while the CPU stays busy. Then they are dropped, to be measured again. */
  rates(threads: number | undefined): Rates | undefined {
    if (this.disturbed && this.cpuJobs === 0) {
      this.ofDevice = {};
      this.complete.clear();
      this.disturbed = false;
    }
    return this.complete.get(threads);
  }

  /** Measures what is missing. An abort ends it early without an error, and keeps the rates it had by then. */
  async measure(gpu: Engine, threads: number | undefined, signal: AbortSignal): Promise<void> {
    const known = { ...this.ofDevice };
    const lease = leaseCpuEngine(threads);
    const busy = this.cpuJobs > 0;
    try {
      this.complete.set(threads, await this.source.measure(gpu, lease.engine, { known, signal }));
    } catch (error) {
      if (error !== signal.reason) throw error;
    } finally {
      this.ofDevice = { ...known, hostStep: undefined };
      this.disturbed ||= busy || (this.cpuJobs > 0 && !signal.aborted);
      lease.release();
    }
  }

  /** Runs work that would disturb a measurement. */
  async beside<T>(work: () => Promise<T>): Promise<T> {
    this.cpuJobs++;
    try {
      return await work();
    } finally {
      this.cpuJobs--;
    }
  }
}
