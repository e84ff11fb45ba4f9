// What `auto` may spend on starting a device: the time that its large jobs take on the CPU.
import { cpuSteps, type JobSize } from "../cost-model.js";

/** Seconds for one step of the cost model, until a solve has been timed. It makes degree 10^6 take 0.4 s. */
const ASSUMED_HOST_STEP = 2.5e-10;

/** One job's share of the budget, in seconds. */
export interface Allowance {
  /** The job's estimated time on the CPU, and so the most that it waits for a device to start. */
  readonly total: number;
  waited: number;
}

export class Budget {
  /** The CPU time of earlier jobs, less all waiting so far. */
  private credit = 0;
  /** By the `threads` option. */
  private readonly hostSteps = new Map<number | undefined, number>();

  allowance(job: JobSize, threads: number | undefined): Allowance {
    return { total: cpuSteps(job) * (this.hostSteps.get(threads) ?? ASSUMED_HOST_STEP), waited: 0 };
  }

  /** Whether to go on with a start that is expected to take this much longer. */
  covers({ total, waited }: Allowance, seconds: number): boolean {
    return waited < total && seconds <= total + this.credit;
  }

  spend(allowance: Allowance, seconds: number): void {
    allowance.waited += seconds;
    this.credit -= seconds;
  }

  /** Notes a job that took `seconds` on the CPU. */
  earn(job: JobSize, threads: number | undefined, seconds: number): void {
    const steps = cpuSteps(job);
    if (!(seconds > 0 && steps > 0)) return;
    // The fastest solve tells the most: a hard target, a slow method and overlapping calls can only add time.
    const step = Math.min(seconds / steps, this.hostSteps.get(threads) ?? Infinity);
    this.hostSteps.set(threads, step);
    this.credit += steps * step;
  }
}
