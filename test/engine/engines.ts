// The engines that operations.test.ts holds against the reference. `tolerance` is relative to a result's largest entry.
import { CpuEngine } from "../../src/engine/cpu/index.js";
import { openGpu } from "../../src/engine/gpu/index.js";
import { ADAPTERS } from "../support/adapters.js";

const gpu = (adapter, label, maxBindingBytes?) => ({
  name: `gpu on ${adapter}${label}`,
  tolerance: 1e-13,
  open: () => openGpu({ adapter, allowSoftware: true, maxBindingBytes }),
  close: (engine) => engine.dispose(),
});

const cpu = (threads) => ({
  name: `cpu with ${threads} threads`,
  tolerance: 1e-14,
  open: async () => new CpuEngine(threads),
  close: (engine) => engine.dispose(),
});

export const ENGINES = [
  cpu(1),
  cpu(3),
  ...ADAPTERS.map((adapter) => gpu(adapter, "")),
  // 2048 real numbers a binding: most rows in the suite cross the end of one, and many are longer.
  // Tiling is the planner's work, and the same on every adapter.
  gpu(ADAPTERS.at(-1), " with 16 KiB bindings", 2 ** 14),
];
