// The logarithm interpolated between shifted grids, against one transform for each shift.
import { afterAll, expect, test } from "vitest";
import { CpuEngine } from "../../src/engine/cpu/index.js";
import { planMix } from "../../src/engine/cpu/log-mix.js";
import { maxDifference } from "../support/random.js";
import { outcome } from "./fixture.js";

const engines = [new CpuEngine(1), new CpuEngine(3)];
afterAll(() => engines.map((engine) => engine.dispose()));

test.each([
  ["real", 8192, 22, 88],
  ["real", 5000, 64, 256],
  ["complex", 8192, 40, 80],
  ["complex", 7001, 128, 1000],
])("%s, %i coefficients, %i shifts of period %i", async (field, length, count, period) => {
  const shifts = Array.from({ length: count }, (_, k) => 2 * k + 1);
  const run = (engine, groups) =>
    outcome(engine, field, 1, (on, fixture) => {
      // It dips to about a fiftieth, at its highest power.
      const from = fixture.rows(length, 1e-5, (x, k) => (k === 0 ? 0.51 : k === length - 1 ? 0.245 : x));
      const [to, lowest] = [fixture.rows(length, 0.01), fixture.rows(1, 0, () => 9)];
      const job = { to, lowest, from, size: 2 ** 14, period, weight: 1 / count };
      for (const group of groups) {
        expect(planMix({ ...job, shifts: group }) !== undefined).toBe(group.length > 1);
        on.addLogSeries({ ...job, shifts: group });
      }
      return [to, lowest];
    });
  const [mixed, threaded] = [await run(engines[0], [shifts]), await run(engines[1], [shifts])];
  const plain = await run(
    engines[0],
    shifts.map((shift) => [shift]),
  );
  expect(threaded).toEqual(mixed);
  for (const [k, { re, im }] of plain.entries()) {
    expect(maxDifference(mixed[k].re, re)).toBeLessThan(1e-14);
    if (im) expect(maxDifference(mixed[k].im, im)).toBeLessThan(1e-14);
  }
});
