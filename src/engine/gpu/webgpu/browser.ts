// WebGPU in a page or a worker: `navigator.gpu`.
import { BackendError } from "../../../errors.js";

/** Firefox looks for finished work only every 100 ms, or when something is submitted. */
export const NEEDS_POLLING = /Firefox/.test(globalThis.navigator?.userAgent ?? "");

/** Fresh adapters, core ones first. One may come more than once. */
export async function* requestAdapters(): AsyncGenerator<GPUAdapter | null> {
  const gpu: GPU | undefined = globalThis.navigator?.gpu;
  if (!gpu) throw new BackendError("this browser has no WebGPU here (it needs https or localhost)");
  yield gpu.requestAdapter({ powerPreference: "high-performance" });
  yield gpu.requestAdapter({ powerPreference: "low-power" });
  yield gpu.requestAdapter({ featureLevel: "compatibility" });
}
