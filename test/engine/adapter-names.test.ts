// Each WebGPU fills in an adapter's `info` in its own way.
import { expect, test } from "vitest";
import { inspect } from "../../src/engine/gpu/adapters.js";

test.each([
  ["Dawn", ["nvidia", "ampere", "nvidia-a100", "NVIDIA: 550"], "nvidia-a100", false],
  ["Chromium", ["amd", "rdna-3", "0x744c", ""], "amd-rdna-3", false],
  ["Deno", ["4318", "", "9860", "NVIDIA GeForce RTX 4090"], "nvidia-geforce-rtx-4090", false],
  ["Deno, in software", ["6880", "", "49374", "SwiftShader Device (Subzero)"], "swiftshader-device-subzero", true],
  ["Firefox", ["", "", "", ""], "unnamed", false],
])("an adapter of %s is named", (_, [vendor, architecture, device, description], name, software) => {
  const adapter = { info: { vendor, architecture, device, description }, limits: {}, features: new Set() };
  expect(inspect(adapter).info).toMatchObject({ name, software });
});
