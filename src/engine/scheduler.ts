// The scheduler: which engine runs a job, and what happens on a fault.
import type { Control } from "../control.js";
import { BackendError } from "../errors.js";
import type { BackendOptions } from "../types.js";
import { addressesAreScarce } from "./address-limit.js";
import type { Chooser } from "./auto/chooser.js";
import { sharedChooser } from "./auto/shared.js";
import type { JobSize } from "./cost-model.js";
import { Device } from "./device.js";
import { type DeviceSource, SYSTEM_DEVICES } from "./device-source.js";
import type { GpuEngine } from "./gpu/index.js";
import { type Call, onCpu, onGpu, type Work } from "./placement.js";

export { DEFAULT_HOST_BELOW, type Placement, type Work } from "./placement.js";

export interface Job extends JobSize {
  /** `auto` is to stay on the CPU: the work has no GPU form, or is not the whole solve that the cost model ranks. */
  readonly autoOnHost?: boolean;
}

export class Scheduler {
  /** A named backend's own device. */
  private readonly device: Device;
  /** Holds the device that `auto` shares with the rest of the process. Set by the first job that could use it. */
  private chooser: Chooser | undefined;

  constructor(
    readonly options: BackendOptions,
    private readonly source: DeviceSource = SYSTEM_DEVICES,
  ) {
    this.device = new Device(() => source.open({ adapter: options.adapter, allowSoftware: true }));
  }

  /** A named backend's device, while it is open. */
  get gpu(): GpuEngine | undefined {
    return this.device.engine;
  }

  async run<T>(job: Job, control: Control, work: Work<T>): Promise<T> {
    control.signal?.throwIfAborted();
    const { options, device, source } = this;
    const { backend = "auto" } = options;
    const call = { options, control, work };
    if (backend === "reference") {
      const engine = new (await import("./reference/index.js")).ReferenceEngine();
      return work({ engine, host: engine, hostBelow: 0, control, backend });
    }
    if (backend === "cpu") return onCpu(call);
    if (backend !== "auto") {
      const plan = { backend, split: backend === "gpu" };
      return device.takeTurn(control.signal, async () => onGpu(call, await device.open(), plan));
    }

    const fallBack = (reason: string): Promise<T> => onCpuOrOneThread(call, reason);
    if (job.autoOnHost) return fallBack("the method runs on the host only");
    if (job.length * job.count < source.smallestGpuJob) return fallBack("the job is too small to gain from a GPU");
    if (addressesAreScarce()) return fallBack("the limit on address space (ulimit -v) leaves a GPU driver little room");
    this.chooser ??= sharedChooser(source, options.adapter);
    return this.chooser.run(job, call, fallBack);
  }

  /** Closes a named backend's device, once the jobs already begun are over. That of `auto` only frees its memory. */
  async dispose(): Promise<void> {
    await this.device.drained();
    this.device.close();
    this.chooser?.trim();
  }
}

async function onCpuOrOneThread<T>(call: Call<T>, reason: string): Promise<T> {
  try {
    return await onCpu(call, reason);
  } catch (error) {
    if (!(error instanceof BackendError) || call.options.threads === 1) throw error;
    const alone = { ...call, options: { ...call.options, threads: 1 } };
    return onCpu(alone, `${reason}; one thread, after this fault: ${error.message}`);
  }
}
