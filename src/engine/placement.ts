// Runs a job's work on the engines that were chosen for it.
import type { Control } from "../control.js";
import type { BackendOptions, GpuStats, Result } from "../types.js";
import { memoryError } from "./address-limit.js";
import type { Context } from "./context.js";
import type { Plan } from "./cost-model.js";
import { leaseCpuEngine } from "./cpu/index.js";
import type { GpuEngine } from "./gpu/index.js";

export const DEFAULT_HOST_BELOW = 16384;

/** A context, with what a result says about it. */
export interface Placement extends Context {
  readonly backend: Result["backend"];
  readonly reason?: string | undefined;
  /** Where no method is named, use the breadth-first inverse. */
  readonly preferSplit?: boolean;
  /** What has been asked of the GPU since the job began. */
  readonly gpuStats?: () => GpuStats;
}

export type Work<T> = (placement: Placement) => Promise<T>;

/** Work, with its caller's settings. */
export interface Call<T> {
  readonly options: BackendOptions;
  readonly control: Control;
  readonly work: Work<T>;
}

export async function onCpu<T>({ options, control, work }: Call<T>, reason?: string): Promise<T> {
  const lease = leaseCpuEngine(options.threads);
  try {
    return await work({ engine: lease.engine, host: lease.engine, hostBelow: 0, control, backend: "cpu", reason });
  } catch (error) {
    throw memoryError(error);
  } finally {
    lease.release(control.signal?.aborted);
  }
}

/** The caller must hold the device's turn. */
export async function onGpu<T>(call: Call<T>, engine: GpuEngine, plan: Plan, reason?: string): Promise<T> {
  const { options, control, work } = call;
  const { backend, split } = plan;
  control.signal?.throwIfAborted();
  const hostBelow = backend === "hybrid" ? (options.hostBelow ?? DEFAULT_HOST_BELOW) : 0;
  const before = engine.stats();
  const gpuStats = (): GpuStats => statsSince(before, engine.stats());
  // Destroying the device is the one way to stop what it has queued.
  const stop = (): void => engine.dispose();
  control.signal?.addEventListener("abort", stop);
  try {
    return await onCpu({
      ...call,
      work: ({ host }) => work({ engine, host, hostBelow, control, backend, reason, preferSplit: split, gpuStats }),
    });
  } finally {
    control.signal?.removeEventListener("abort", stop);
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
