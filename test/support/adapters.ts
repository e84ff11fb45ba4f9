// The adapters that GPU tests run on. Pass an entry of ADAPTERS as the `adapter` option, or to `--adapter`.
//
// By default they are all that this machine has, the software ones that vitest.config.mjs provides included.
// PHASEWRIGHT_TEST_ADAPTERS=swiftshader,llvmpipe requires exactly those. A missing adapter fails the tests.
import { listAdapters, matchesName } from "../../src/engine/gpu/adapters.js";

const available = await listAdapters();
const required = process.env.PHASEWRIGHT_TEST_ADAPTERS?.split(",").filter(Boolean) ?? [];

for (const name of required) {
  if (!available.some((info) => matchesName(info, name))) {
    throw new Error(`the adapter "${name}" is required but missing: see docs/gpu.md`);
  }
}
if (available.length === 0) throw new Error("the GPU tests need an adapter, and there is none: see docs/gpu.md");

export const ADAPTERS = required.length > 0 ? required : available.map(({ name }) => name);

/** For a process that would take any adapter: hides SwiftShader, which compiles slowly, where llvmpipe can stand in. */
export const QUICK_ADAPTERS = available.some((info) => matchesName(info, "llvmpipe"))
  ? { VK_ADD_DRIVER_FILES: "" }
  : {};
