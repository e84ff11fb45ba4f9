// The scheduler: which engine runs a job, which levels of its recursion stay on the host, and what happens on a fault.
import type { Control } from "../control.js";
import { BackendError, ToleranceError } from "../errors.js";
import type { BackendOptions, GpuStats, Result } from "../types.js";
import type { Context } from "./context.js";
import { cheapestPlan, type JobSize, type Plan, type Rates } from "./cost-model.js";
import { leaseCpuEngine } from "./cpu/index.js";
import type { Engine } from "./engine.js";
import type { GpuEngine } from "./gpu/index.js";

export const DEFAULT_HOST_BELOW = 16384;

/** A context, with what a result says about it. */
export interface Placement extends Context {
  readonly backend: Result["backend"];
  readonly reason?: string | undefined;
  /** Measured rates favour the breadth-first inverse. */
  readonly preferSplit?: boolean;
  /** What has been asked of the GPU since the job began. */
  readonly gpuStats?: () => GpuStats;
}

export interface Job extends JobSize {
  /** `auto` is to stay on the CPU: the work has no GPU form, or is not the whole solve that the cost model ranks. */
  readonly autoOnHost?: boolean;
}

export type Work<T> = (placement: Placement) => Promise<T>;

/** How a scheduler gets its device and learns its speed. */
export interface DeviceSource {
  /** Below this many coefficients in all, the CPU is done before a device could open. */
  readonly smallestGpuJob: number;
  open(options: { adapter?: BackendOptions["adapter"]; allowSoftware: boolean }): Promise<GpuEngine>;
  measure(gpu: Engine, host: Engine): Promise<Rates>;
}

const SYSTEM_DEVICES: DeviceSource = {
  smallestGpuJob: 2 ** 19,
  open: async (options) => (await import("./gpu/index.js")).openGpu(options),
  measure: async (gpu, host) => (await import("./rates.js")).measureRates(gpu, host),
};

export class Scheduler {
  private device: GpuEngine | undefined;
  private rates: Rates | undefined;
  /** Why `auto` has stopped trying the GPU. */
  private gpuRuledOut: string | undefined;
  /** Jobs take turns on the device, which bounds its memory and keeps their counts apart. */
  private lastTurn: Promise<unknown> = Promise.resolve();

  constructor(
    readonly options: BackendOptions,
    private readonly source: DeviceSource = SYSTEM_DEVICES,
  ) {}

  async run<T>(job: Job, control: Control, work: Work<T>): Promise<T> {
    control.signal?.throwIfAborted();
    const { backend = "auto", threads } = this.options;
    if (backend === "reference") {
      const engine = new (await import("./reference/index.js")).ReferenceEngine();
      return work({ engine, host: engine, hostBelow: 0, control, backend });
    }
    if (backend === "cpu") return onCpu(threads, control, work);
    if (backend !== "auto") return this.takeTurn(control, () => this.onGpu({ backend, split: false }, control, work));

    let reason = job.autoOnHost ? "the method runs on the host only" : "the job is too small to gain from a GPU";
    if (!job.autoOnHost && job.length * job.count >= this.source.smallestGpuJob) {
      const outcome = await this.takeTurn(control, () => this.tryGpu(job, control, work));
      if ("value" in outcome) return outcome.value;
      reason = outcome.reason;
    }
    try {
      return await onCpu(threads, control, work, reason);
    } catch (error) {
      if (!(error instanceof BackendError) || threads === 1) throw error;
      return onCpu(1, control, work, `${reason}; one thread, after this fault: ${error.message}`);
    }
  }

  /** Closes the device, once the jobs already begun are over. */
  async dispose(): Promise<void> {
    await this.lastTurn;
    this.closeDevice();
  }

  private async tryGpu<T>(job: Job, control: Control, work: Work<T>): Promise<{ value: T } | { reason: string }> {
    if (this.gpuRuledOut) return { reason: this.gpuRuledOut };
    try {
      const gpu = await this.openDevice();
      this.rates ??= await onCpu(this.options.threads, control, ({ host }) => this.source.measure(gpu, host));
      const plan = cheapestPlan(job, this.rates, this.options.hostBelow ?? DEFAULT_HOST_BELOW);
      if (plan.backend === "cpu") return { reason: "measured rates favour the CPU for this job" };
      return { value: await this.onGpu(plan, control, work, "measured rates favour the GPU for this job") };
    } catch (error) {
      control.signal?.throwIfAborted();
      if (error instanceof ToleranceError) return { reason: "the result on the GPU missed the tolerance" };
      if (!(error instanceof BackendError)) throw error;
      this.closeDevice();
      this.gpuRuledOut = `the GPU could not be used: ${error.message}`;
      return { reason: this.gpuRuledOut };
    }
  }

  private async onGpu<T>({ backend, split }: Plan, control: Control, work: Work<T>, reason?: string): Promise<T> {
    const engine = await this.openDevice();
    control.signal?.throwIfAborted();
    const hostBelow = backend === "hybrid" ? (this.options.hostBelow ?? DEFAULT_HOST_BELOW) : 0;
    const before = engine.stats();
    const gpuStats = (): GpuStats => statsSince(before, engine.stats());
    // Destroying the device is the one way to stop what it has queued.
    const stop = (): void => engine.dispose();
    control.signal?.addEventListener("abort", stop);
    try {
      return await onCpu(this.options.threads, control, ({ host }) =>
        work({ engine, host, hostBelow, control, backend, reason, preferSplit: split, gpuStats }),
      );
    } finally {
      control.signal?.removeEventListener("abort", stop);
      if (engine.failed) this.closeDevice();
    }
  }

  private async openDevice(): Promise<GpuEngine> {
    const { adapter, backend = "auto" } = this.options;
    if (this.device?.failed) this.closeDevice();
    this.device ??= await this.source.open({ adapter, allowSoftware: backend !== "auto" });
    return this.device;
  }

  private closeDevice(): void {
    this.device?.dispose();
    this.device = undefined;
  }

  /** An abort rejects at once, whether the job is still waiting or the device is still busy with it. */
  private takeTurn<T>({ signal }: Control, job: () => Promise<T>): Promise<T> {
    const turn = this.lastTurn.then(() => {
      signal?.throwIfAborted();
      return job();
    });
    this.lastTurn = turn.catch(() => undefined);
    return new Promise((resolve, reject) => {
      const abort = (): void => reject(signal?.reason);
      signal?.addEventListener("abort", abort);
      turn.then(resolve, reject).finally(() => signal?.removeEventListener("abort", abort));
    });
  }
}

async function onCpu<T>(threads: number | undefined, control: Control, work: Work<T>, reason?: string): Promise<T> {
  const lease = leaseCpuEngine(threads);
  try {
    return await work({ engine: lease.engine, host: lease.engine, hostBelow: 0, control, backend: "cpu", reason });
  } finally {
    lease.release(control.signal?.aborted);
  }
}

function statsSince(before: GpuStats, now: GpuStats): GpuStats {
  return {
    adapter: now.adapter,
    dispatches: now.dispatches - before.dispatches,
    submits: now.submits - before.submits,
    readbacks: now.readbacks - before.readbacks,
    bytesUp: now.bytesUp - before.bytesUp,
    bytesDown: now.bytesDown - before.bytesDown,
  };
}
