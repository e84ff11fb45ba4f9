// WebGPU in Node: Dawn, from the optional `webgpu` package. Without that, a runtime's own WebGPU serves, as Deno's.
import { readdirSync } from "node:fs";
import { BackendError } from "../../../errors.js";
import { requestAdapters as requestOwnAdapters } from "./browser.js";

type Create = (flags: string[]) => GPU;

/** No shader reads workgroup memory before writing it, and zeroing it doubles an FFT's time on SwiftShader. */
const SKIP_ZEROING = "enable-dawn-features=disable_workgroup_init";

/** Never emptied: Dawn can crash when an instance is collected before the objects made from it. */
const instances = new Map<string, GPU>();

/** The device files of Mesa, NVIDIA's cards and boards, WSL, and the drivers of ARM systems. */
const GPU_DEVICE_FILE = /^(dri$|nv(idia|gpu|host|map)|dxg|mali|kgsl|galcore|pvr)/;

/** False only when there is surely no GPU, which saves loading Dawn and seeing its warnings about missing drivers. */
export function mayHaveHardware(): boolean {
  try {
    return process.platform !== "linux" || readdirSync("/dev").some((name) => GPU_DEVICE_FILE.test(name));
  } catch {
    return true;
  }
}

async function loadDawn(): Promise<Create> {
  let create: Create;
  try {
    ({ create } = await import("webgpu"));
  } catch (cause) {
    const reason = String(cause instanceof Error ? cause.message : cause).split("\n")[0];
    throw new BackendError(`the optional package "webgpu" could not be loaded: ${reason}`, { cause });
  }
  return (flags) => {
    const key = flags.join();
    const instance = instances.get(key) ?? create([...flags, SKIP_ZEROING]);
    instances.set(key, instance);
    return instance;
  };
}

/** The flags that select each core adapter. Dawn lists its adapters only in the error for a name that matches none. */
async function flagsOfEach(dawn: Create): Promise<string[][]> {
  try {
    await dawn(["adapter=?"]).requestAdapter();
    return [];
  } catch (listing) {
    const entries = [...String(listing).matchAll(/backend: '(\w+)', name: '(.+)'/g)];
    return entries
      .filter(([, backend]) => backend !== "null")
      .map(([, backend, name]) => [`backend=${backend}`, `adapter=${name}`]);
  }
}

/** Fresh adapters, core ones first. One may come more than once. Later backends start only if they are reached. */
export async function* requestAdapters(): AsyncGenerator<GPUAdapter | null> {
  const dawn = await loadDawn().catch((error) => {
    if (!globalThis.navigator?.gpu) throw error;
  });
  if (!dawn) return yield* requestOwnAdapters();
  const request = async (flags: string[], featureLevel: string): Promise<GPUAdapter | null> => {
    try {
      return await dawn(flags).requestAdapter({ featureLevel, powerPreference: "high-performance" });
    } catch {
      // Dawn throws for a backend that this system lacks.
      return null;
    }
  };
  const preferred = await request([], "core");
  yield preferred;
  if (preferred) for (const flags of await flagsOfEach(dawn)) yield request(flags, "core");
  if (process.platform === "win32") yield request(["backend=d3d11"], "compatibility");
  if (process.platform === "linux") yield request(["backend=opengles"], "compatibility");
}

/** Most waits on a GPU are shorter than this, and are left to end as soon as they can. */
const EAGER_MILLISECONDS = 2;
const NAP_MILLISECONDS = 0.5;
const neverChanges = new Int32Array(new SharedArrayBuffer(4));

/**
 * While anything is awaited, Dawn polls on every turn of the event loop, which takes a whole core from a software
 * adapter or from host threads. Short naps between the turns give it back.
 */
export async function waitForDevice(done: Promise<void>, _device: GPUDevice): Promise<void> {
  const start = performance.now();
  let turn = setImmediate(function nap() {
    if (performance.now() - start > EAGER_MILLISECONDS) Atomics.wait(neverChanges, 0, 0, NAP_MILLISECONDS);
    turn = setImmediate(nap);
  });
  await done.finally(() => clearImmediate(turn));
}
