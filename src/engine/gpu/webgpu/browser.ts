// WebGPU in a page or a worker: `navigator.gpu`.
import { BackendError } from "../../../errors.js";

/** A page can tell only by asking for an adapter. */
export const mayHaveHardware = (): boolean => true;

/** Fresh adapters, core ones first. One may come more than once. */
export async function* requestAdapters(): AsyncGenerator<GPUAdapter | null> {
  const gpu: GPU | undefined = globalThis.navigator?.gpu;
  if (!gpu) throw new BackendError("this browser has no WebGPU here (it needs https or localhost)");
  yield gpu.requestAdapter({ powerPreference: "high-performance" });
  yield gpu.requestAdapter({ powerPreference: "low-power" });
  yield gpu.requestAdapter({ featureLevel: "compatibility" });
}

/** Firefox looks for finished work only every 100 ms, or when something is submitted. */
export async function waitForDevice(done: Promise<void>, device: GPUDevice): Promise<void> {
  const timer = /Firefox/.test(navigator.userAgent) ? setInterval(() => device.queue.submit([]), 1) : undefined;
  await done.finally(() => clearInterval(timer));
}
