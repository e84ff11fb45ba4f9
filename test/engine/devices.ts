// Real devices that a test can reach behind the engine's back.
import { onTestFinished } from "vitest";
import { findAdapters, matchesName } from "../../src/engine/gpu/adapters.js";
import { GpuEngine } from "../../src/engine/gpu/engine.js";

async function find(name) {
  for await (const found of findAdapters()) if (matchesName(found.info, name)) return found;
  throw new Error(`no adapter matches ${name}`);
}

/** A value for the `adapter` option, whose device `tamper` gets to see and change before the engine does. */
export async function tampered(name, tamper, { defaultLimits = false } = {}) {
  const { adapter } = await find(name);
  return {
    info: adapter.info,
    limits: adapter.limits,
    features: adapter.features,
    async requestDevice(descriptor) {
      const device = await adapter.requestDevice(defaultLimits ? {} : descriptor);
      tamper(device);
      return device;
    },
  };
}

/** An engine for the current test, without the self-test, which takes a software adapter seconds to compile. */
export async function openUntested(name) {
  const { adapter, info } = await find(name);
  const device = await adapter.requestDevice({
    requiredFeatures: adapter.features.has("timestamp-query") ? ["timestamp-query"] : [],
  });
  const engine = new GpuEngine(device, info, { pageBytes: 2 ** 27, maxBytes: 2 ** 32 });
  onTestFinished(() => engine.dispose());
  return { engine, device };
}
