// Opens the GPU engine: chooses an adapter, requests its device, and tests its arithmetic.
import { mayHaveHardware } from "#webgpu";
import { BackendError } from "../../errors.js";
import type { AdapterLike } from "../../types.js";
import { type AdapterInfo, type FoundAdapter, findAdapters, inspect, matchesName } from "./adapters.js";
import { GpuEngine } from "./engine.js";
import { SELF_TEST_TOLERANCE, selfTest } from "./self-test.js";
import { MAX_PAGE_BYTES, MIN_PAGE_BYTES } from "./storage.js";

export { type AdapterInfo, listAdapters } from "./adapters.js";
export type { GpuEngine, GpuTimes } from "./engine.js";

export interface GpuOptions {
  /** Part of an adapter's name, or an adapter that has not given out its device yet. Default: hardware first. */
  adapter?: string | AdapterLike | undefined;
  allowSoftware: boolean;
  /** Lowers the length of a binding, beyond which storage and transforms are tiled. At least 16 KiB is used. */
  maxBindingBytes?: number | undefined;
}

export interface AdapterReport extends AdapterInfo {
  /** The relative error in the precision self-test, if that ran. */
  selfTestError?: number;
  /** The self-test found that `fma` is fused, so products use it. */
  fusedProducts?: boolean;
  /** Why the adapter cannot be used, if it cannot. */
  problem?: string;
}

/**
 * WebGPU does not tell how much memory a device has. Hardware reports when it runs out; a software adapter takes
 * the host's memory, and the system would end the process first.
 */
const MAX_BYTES = { hardware: 2 ** 37, software: 2 ** 32 };

async function start({ adapter, info }: FoundAdapter, maxBindingBytes = MAX_PAGE_BYTES): Promise<GpuEngine> {
  const { maxBufferBytes: maxBufferSize, maxBindingBytes: maxStorageBufferBindingSize } = info.limits;
  let device: GPUDevice;
  try {
    device = await adapter.requestDevice({
      requiredLimits: { maxBufferSize, maxStorageBufferBindingSize },
      requiredFeatures: adapter.features.has("timestamp-query") ? ["timestamp-query"] : [],
    });
  } catch (cause) {
    throw new BackendError(`no device could be opened: ${cause instanceof Error ? cause.message : cause}`, { cause });
  }
  const { limits } = device;
  const longest = Math.min(limits.maxBufferSize, limits.maxStorageBufferBindingSize, maxBindingBytes, MAX_PAGE_BYTES);
  return new GpuEngine(device, info, {
    pageBytes: Math.max(MIN_PAGE_BYTES, 2 ** Math.floor(Math.log2(longest))),
    maxBytes: MAX_BYTES[info.software ? "software" : "hardware"],
  });
}

/** Gives an engine only if the adapter works. */
async function examine(found: FoundAdapter, maxBindingBytes?: number): Promise<[AdapterReport, GpuEngine?]> {
  const report: AdapterReport = { ...found.info };
  let engine: GpuEngine | undefined;
  try {
    engine = await start(found, maxBindingBytes);
    report.selfTestError = await selfTest(engine);
    report.fusedProducts = engine.fused;
    if (report.selfTestError <= SELF_TEST_TOLERANCE) return [report, engine];
    const figures = `error ${report.selfTestError.toExponential(1)}, allowed ${SELF_TEST_TOLERANCE}`;
    report.problem = `it failed the precision self-test (${figures})`;
  } catch (error) {
    report.problem = error instanceof Error ? error.message : String(error);
  }
  engine?.dispose();
  return [report];
}

/** The adapters that the option allows, hardware first. Adds the name of every adapter it meets to `seen`. */
async function* candidates(wanted: GpuOptions["adapter"], seen: string[]): AsyncGenerator<FoundAdapter> {
  if (typeof wanted === "object") {
    if (!wanted || !("info" in wanted && "limits" in wanted)) throw new BackendError("the adapter is not a GPUAdapter");
    yield inspect(wanted as GPUAdapter);
    return;
  }
  const software: FoundAdapter[] = [];
  for await (const found of findAdapters()) {
    seen.push(found.info.name);
    if (wanted !== undefined && !matchesName(found.info, wanted)) continue;
    // A name settles the matter, without starting the remaining backends.
    if (found.info.software && wanted === undefined) software.push(found);
    else yield found;
  }
  yield* software;
}

/** Opens the first suitable adapter that passes the self-test, or throws a BackendError that says why none did. */
export async function openGpu({ adapter, allowSoftware, maxBindingBytes }: GpuOptions): Promise<GpuEngine> {
  if (!allowSoftware && adapter === undefined && !mayHaveHardware()) {
    throw new BackendError("this machine has no GPU device, and a software adapter would be slower than the CPU");
  }
  const seen: string[] = [];
  const problems: string[] = [];
  for await (const found of candidates(adapter, seen)) {
    const [{ problem }, engine] =
      found.info.software && !allowSoftware
        ? [{ problem: "it is a software adapter" }]
        : await examine(found, maxBindingBytes);
    if (engine) return engine;
    problems.push(`${found.info.name}: ${problem}`);
  }
  if (problems.length > 0) throw new BackendError(`no usable GPU (${problems.join("; ")})`);
  if (seen.length === 0) throw new BackendError("no WebGPU adapter was found");
  throw new BackendError(`no WebGPU adapter matches ${JSON.stringify(adapter)}; there are: ${seen.join(", ")}`);
}

/** `listAdapters`, with each adapter opened and tested. */
export async function describeAdapters(): Promise<AdapterReport[]> {
  const reports: AdapterReport[] = [];
  for await (const found of findAdapters()) {
    const [report, engine] = await examine(found);
    engine?.dispose();
    reports.push(report);
  }
  return reports;
}
