// The CPU's shortcuts against their plain twins, and the exponential that is made of them against Newton's iteration.
import { afterAll, describe, expect, test } from "vitest";
import { Control } from "../../src/control.js";
import { CpuEngine } from "../../src/engine/cpu/index.js";
import { ReferenceEngine } from "../../src/engine/reference/index.js";
import { PLAIN_SHORTCUTS } from "../../src/engine/reference/shortcuts.js";
import { exponentiateOnCircle } from "../../src/nlft/on-circle.js";
import { exponentiateSeries } from "../../src/nlft/series.js";
import { maxDifference } from "../support/random.js";
import { Fixture, outcome, whole } from "./fixture.js";

const [single, threaded] = [new CpuEngine(1), new CpuEngine(3)];
const reference = Object.assign(new ReferenceEngine(), { shortcuts: PLAIN_SHORTCUTS });
afterAll(() => [single, threaded].map((engine) => engine.dispose()));

const distance = (x, y) => Math.max(maxDifference(x.re, y.re), x.im ? maxDifference(x.im, y.im) : 0);

async function agree(field, count, scenario) {
  const actual = await outcome(single, field, count, scenario);
  expect(await outcome(threaded, field, count, scenario)).toEqual(actual);
  for (const [k, truth] of (await outcome(reference, field, count, scenario)).entries()) {
    expect(distance(actual[k], truth)).toBeLessThan(1e-14);
  }
}

describe.each(["real", "complex"])("%s", (field) => {
  test.each([
    [64, 3, [1, 3], 8],
    [2 ** 14, 1, Array.from({ length: 24 }, (_, k) => 2 * k + 1), 96],
  ])("addComplementSeries of size %i", (size, count, shifts, period) =>
    agree(field, count, (on, fixture) => {
      const [from, to] = [fixture.rows(size / 2, 0.15 / Math.sqrt(size)), fixture.rows(size / 2 - 1, 0.01)];
      const lowest = fixture.rows(1, 0, () => 9);
      on.shortcuts.addComplementSeries({ to, lowest, from, size, shifts, period, weight: 1 / shifts.length });
      return [whole(to), lowest];
    }),
  );

  test.each([1, 1024, 3001])("damp %i numbers", (length) =>
    agree(field, 3, (on, fixture) => {
      const rows = fixture.rows(length);
      on.shortcuts.damp(rows, -2 / length);
      return [whole(rows)];
    }),
  );

  // The exponent is so short that nothing wraps round, whichever points an engine samples.
  test.each([
    [256, 3, 0.01],
    [256, 1, 1],
    [2 ** 15, 2, 0.5],
  ])("exponential of size %i, %i rows of numbers up to %d", (size, count, scale) =>
    agree(field, count, (on, fixture) => {
      const [x, to] = [fixture.spectra(size), fixture.rows(100)];
      on.transform({ to: x, from: fixture.rows(4, scale) });
      on.shortcuts.exponential(to, x);
      return [whole(to)];
    }),
  );

  test.each([
    [5000, 0.005, true],
    [2 ** 13 + 1, 0.005, true],
    [5000, 0.15, true],
    [5000, 2, false],
  ])("the exponential of %i coefficients of norm %d is taken on a circle: %s", async (length, norm, taken) => {
    const context = { engine: single, host: single, control: new Control() };
    const fixture = new Fixture(single, field, 2);
    const exponent = fixture.rows(length, norm * Math.sqrt(1.5 / length), (x, k) => (k === 0 ? -0.3 : x));
    single.fill({ ...exponent, length: 1 }, -0.3);
    const [copy, onCircle, byNewton] = [0, 1, 2].map(() => fixture.rows(length));
    single.combine(copy, { rows: exponent });
    expect(await exponentiateOnCircle(context, onCircle, copy, 4 * norm, 6e-14)).toBe(taken);
    if (!taken) expect(distance(...(await single.read(copy, exponent)))).toBe(0);
    await exponentiateSeries(context, byNewton, exponent);
    if (taken)
      expect(distance(...(await single.read(onCircle, byNewton)))).toBeLessThan((6e-14 / Math.sqrt(length)) * 10);
    fixture.release();
  });
});
