// What large solves ask of a device. The counts are the same on every adapter, and come from bench/counting.ts, which
// runs no shader. test/large/ runs such solves for real.
import { expect, it } from "vitest";
import { countCall } from "../../bench/counting.js";
import { targets } from "../../src/index.js";
import { ADAPTERS } from "../support/adapters.js";
import { watchedSolver } from "../support/devices.js";
import { qspError, somePoints } from "../support/oracle.js";

const adapter = ADAPTERS.at(-1);
const countsOf = (backend, target, options) =>
  countCall(backend, (solver) => solver.solve(target), { runs: 1, ...options });

it.each([
  ["random", () => targets.random({ degree: 1e6 }), 1],
  ["0.9 cos", () => targets.cos({ tau: 1e6, scale: 0.9 }), 2],
])("gpu at degree 10^6 takes dispatches by the level, not by the leaf: %s", async (_, build, allowance) => {
  const { dispatches, readbacks, flops } = await countsOf("gpu", await build());
  expect(dispatches).toBeLessThanOrEqual(1200 * allowance);
  expect(readbacks).toBeLessThanOrEqual(12 * allowance);
  expect(flops).toBeLessThanOrEqual(9e10 * allowance);
});

it("hybrid at degree 2^20 keeps its buffers on the device", async () => {
  const { readbacks, dispatches } = await countsOf("hybrid", await targets.random({ degree: 2 ** 20 }));
  expect(readbacks).toBeLessThanOrEqual(100);
  expect(dispatches).toBeLessThanOrEqual(3000);
});

it("the stand-in takes the course that real shaders do", async () => {
  const target = await targets.random({ degree: 16000 });
  const [modelled, real] = [await countsOf("gpu", target), await countsOf("gpu", target, { adapter })];
  expect(Math.abs(modelled.dispatches / real.dispatches - 1)).toBeLessThan(0.05);
  expect(Math.abs(modelled.readbacks - real.readbacks)).toBeLessThanOrEqual(1);
});

it.each(["hybrid", "gpu"])("%s is right with bindings of 256 KiB", async (backend) => {
  const { solver } = watchedSolver(adapter, { backend }, { maxBindingBytes: 2 ** 18 });
  const target = await targets.random({ degree: 2 ** 15, seed: 1 });
  const { phases, error } = await solver.solve(target);
  expect(qspError(phases, target.coefficients, somePoints(3))).toBeLessThanOrEqual(Math.min(1e-12, error));
  await solver.dispose();
});
