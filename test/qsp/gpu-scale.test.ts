// What large solves ask of a device. The counts are the same on every adapter, and software ones are slow, so these
// run on the last adapter alone; PHASEWRIGHT_TEST_ADAPTERS picks another.
import { expect, it } from "vitest";
import { solve, targets } from "../../src/index.js";
import { ADAPTERS } from "../support/adapters.js";
import { watchedSolver } from "../support/devices.js";
import { qspError, somePoints } from "../support/oracle.js";

const adapter = ADAPTERS.at(-1);
const TIMEOUT = 600_000;

async function countsOf(degree, run) {
  const target = await targets.random({ degree, seed: 1 });
  const result = await run(target);
  expect(qspError(result.phases, target.coefficients, somePoints(3))).toBeLessThanOrEqual(
    Math.min(1e-12, result.error),
  );
  return result.stats.gpu;
}

it("hybrid at degree 2^20 keeps its buffers on the device", { timeout: TIMEOUT }, async () => {
  const { readbacks, dispatches } = await countsOf(2 ** 20, (target) => solve(target, { backend: "hybrid", adapter }));
  expect(readbacks).toBeLessThanOrEqual(100);
  expect(dispatches).toBeLessThanOrEqual(3000);
});

it("gpu takes dispatches by the level, not by the leaf", { timeout: TIMEOUT }, async () => {
  const run = (target) => solve(target, { backend: "gpu", adapter });
  const [small, large] = [await countsOf(2 ** 14, run), await countsOf(2 ** 18, run)];
  expect(large.readbacks).toBeLessThanOrEqual(12);
  expect(large.dispatches).toBeLessThanOrEqual(Math.min(1200, 4 * small.dispatches));
});

it("hybrid is right with bindings of 1 MiB", { timeout: TIMEOUT }, async () => {
  const { solver } = watchedSolver(adapter, { backend: "hybrid" }, { maxBindingBytes: 2 ** 20 });
  await countsOf(2 ** 17, (target) => solver.solve(target));
  await solver.dispose();
});
