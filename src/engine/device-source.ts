// Where devices, their rates and the time come from. Tests and the counting benchmark supply their own.
import type { BackendOptions } from "../types.js";
import type { Rates } from "./cost-model.js";
import type { Engine } from "./engine.js";
import type { GpuEngine } from "./gpu/index.js";

/** In seconds. */
export interface Clock {
  now(): number;
  /** Returns a function that cancels the action. */
  after(seconds: number, action: () => void): () => void;
}

/** A calibration that can be stopped, and taken up again. */
export interface Progress {
  /** Rates that need no measuring. Each new one is added as soon as it is known. */
  readonly known: { -readonly [Name in keyof Rates]?: number };
  readonly signal?: AbortSignal;
}

/** What `auto` takes each step to cost before it has timed it, in seconds. */
export interface StartCosts {
  /** Loading WebGPU, opening a device and its self-test. */
  readonly open: number;
  readonly calibrate: number;
}

/** `auto` keeps its device and what it has learnt for each source apart. */
export interface DeviceSource {
  /** Below this many coefficients in all, the CPU is faster even than a device that is ready. */
  readonly smallestGpuJob: number;
  readonly startCosts?: StartCosts;
  readonly clock?: Clock;
  open(options: { adapter?: BackendOptions["adapter"]; allowSoftware: boolean }): Promise<GpuEngine>;
  measure(gpu: Engine, host: Engine, progress: Progress): Promise<Rates>;
}

export const SYSTEM_DEVICES: DeviceSource = {
  smallestGpuJob: 2 ** 19,
  open: async (options) => (await import("./gpu/index.js")).openGpu(options),
  measure: async (gpu, host, progress) => (await import("./rates.js")).measureRates(gpu, host, progress),
};

export const SYSTEM_CLOCK: Clock = {
  now: () => performance.now() / 1000,
  after(seconds, action) {
    // This timer keeps Node alive: while a driver hangs, it may be all that a job is waiting for.
    const timer = setTimeout(action, 1000 * seconds);
    return () => clearTimeout(timer);
  },
};
