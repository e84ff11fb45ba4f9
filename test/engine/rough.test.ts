// The GPU's rough precision against the reference, alone and mixed with the full one.
import { afterAll, beforeAll, describe, expect, test } from "vitest";
import type { Engine } from "../../src/engine/engine.js";
import { RoughReference } from "../../src/engine/reference/rough.js";
import { slice } from "../../src/engine/rows.js";
import { maxDifference } from "../support/random.js";
import { ENGINES } from "./engines.js";
import { outcome, whole } from "./fixture.js";

const reference = new RoughReference();

describe.each(ENGINES.filter(({ name }) => name.startsWith("gpu")))("$name", ({ open, close }) => {
  let engine: Engine;
  beforeAll(async () => {
    engine = await open();
  });
  afterAll(() => engine && close(engine));

  /** Gives the largest error, relative to each result's largest entry. */
  async function errorOf(field, count, scenario) {
    const [actual, expected] = [
      await outcome(engine, field, count, scenario),
      await outcome(reference, field, count, scenario),
    ].map((results) => results.map(({ re, im }) => [...re, ...(im ?? [])]));
    const size = (list) => list.reduce((most, x) => Math.max(most, Math.abs(x)), 0);
    return Math.max(...expected.map((truth, k) => maxDifference(actual[k], truth) / size(truth)));
  }

  describe.each(["real", "complex"])("%s", (field) => {
    test.each([
      [32, 70],
      [4096, 3],
      [16384, 2],
    ])("transform and product of size %i, %i rows", async (size, count) => {
      const error = await errorOf(field, count, (on, fixture) => {
        const { rough } = fixture;
        const [x, y] = [rough.spectra(size), rough.spectra(size)];
        on.transform({ to: x, from: fixture.rows(size / 2) }, { to: y, from: rough.rows(size / 2 - 3) });
        const [first, second] = [rough.rows(size - 5), fixture.rows(size / 2)];
        const sharp = { x: y, y: x, sharp: true, negate: true };
        on.product({ to: first, start: 1, terms: [{ x, y }] }, { to: second, start: 7, terms: [{ x, y }, sharp] });
        return [whole(first), whole(second)];
      });
      expect(error).toBeLessThan(2e-6);
      // Or it was not rough at all.
      expect(error).toBeGreaterThan(1e-9);
    });

    test("combine and dot", async () => {
      const error = await errorOf(field, 3, (on, { rough }) => {
        const [to, x, y, sum] = rough.together([20001, 20001, 300, 1]);
        on.dot(sum, x, x);
        on.combine(to, { rows: x, over: sum, scale: 5000 }, { rows: y, reversed: true });
        return [to, sum];
      });
      expect(error).toBeLessThan(1e-6);
    });

    test("a small rough correction keeps the digits of what it is added to", async () => {
      const error = await errorOf(field, 2, (on, fixture) => {
        const to = fixture.rows(3000);
        on.combine(to, { rows: to }, { rows: fixture.rough.rows(3000, 1e-8) });
        return [whole(to)];
      });
      expect(error).toBeLessThan(2e-14);
    });

    describe.each(["reciprocal", "exp"])("estimateSeries, %s", (fn) => {
      // The small series shows that the error is in proportion to it, and not to its constant term.
      test.each([
        [1, 5, 0.1],
        [100, 200, 0.2],
        [1500, 1500, 0.2],
        [64, 40, 1e-6],
      ])("%i coefficients from %i of size %d", async (length, given, size) => {
        const error = await errorOf(field, 2, (on, fixture) => {
          const [to, from] = [fixture.rough.rows(length, 1e-30), fixture.rows(given, size / Math.sqrt(given))];
          on.write(slice(from, 0, 1), { re: Float64Array.of(0.8, 1.7) });
          on.rough.estimateSeries(to, from, fn);
          return [whole(to)];
        });
        expect(error).toBeLessThan(1e-4);
      });
    });

    test.each([
      [64, 31, [0, 1, 2, 3, 4, 5, 6], 7, 5],
      [8192, 3001, [1, 3], 8, 1],
    ])("series from grids of size %i", async (size, length, shifts, period, count) => {
      const error = await errorOf(field, count, (on, fixture) => {
        const from = fixture.rows(length, 0.05 / Math.sqrt(length), (x, k) => (k === 0 ? 0.7 + x : x));
        const [logarithm, quotient] = [fixture.rough.rows(length, 0.01), fixture.rough.rows(length, 1e-12)];
        const [lowest, numerator] = [fixture.rows(1, 0, () => 9), fixture.rows(length, 1e-11)];
        const grid = { from, size, shifts, period, weight: 0.3 };
        on.addLogSeries({ ...grid, to: logarithm, lowest });
        on.rough.addQuotientSeries({ ...grid, to: quotient, numerator });
        return [whole(logarithm), lowest, whole(quotient)];
      });
      expect(error).toBeLessThan(3e-6);
    });
  });
});
