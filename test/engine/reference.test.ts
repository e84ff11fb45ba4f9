// The reference engine against the definitions in engine.ts, written as direct sums and matrix products with no FFT.
import { describe, expect, test } from "vitest";
import { ReferenceEngine } from "../../src/engine/reference/index.js";
import { slice } from "../../src/engine/rows.js";
import { outcome } from "./fixture.js";

const plus = ([a, b], [c, d]) => [a + c, b + d];
const times = ([a, b], [c, d]) => [a * c - b * d, a * d + b * c];
const by = (factor, [a, b]) => [factor * a, factor * b];
const conj = ([a, b]) => [a, -b];
const turn = (turns) => [Math.cos(2 * Math.PI * turns), Math.sin(2 * Math.PI * turns)];
const list = (length, entry) => Array.from({ length }, (_, k) => entry(k));
const sum = (length, term) => list(length, term).reduce(plus);
const at = (series, k) => series[k] ?? [0, 0];
/** The polynomial at exp(2 pi i turns). */
const evaluate = (series, turns) => sum(series.length, (k) => times(series[k], turn(k * turns)));

function expectClose(actual, expected) {
  expect(actual.length).toBe(expected.length);
  const distances = actual.map((x, k) => Math.hypot(...plus(x, by(-1, expected[k]))));
  expect(Math.max(...distances)).toBeLessThan(1e-12);
}

/** Runs a scenario on two rows, and gives the second row of each result as `[re, im]` pairs. */
async function run(field, scenario) {
  const results = await outcome(new ReferenceEngine(), field, 2, scenario);
  return results.map(({ re, im }) => list(re.length, (k) => [re[k], im?.[k] ?? 0]).slice(re.length / 2));
}

function copy(engine, fixture, rows) {
  const to = fixture.rows(rows.length);
  engine.combine(to, { rows });
  return to;
}

test.each([false, true])("fft, inverse %s", async (inverse) => {
  const [x, y] = await run("complex", (engine, fixture) => {
    const data = fixture.rows(16);
    const before = copy(engine, fixture, data);
    engine.fft(data, inverse);
    return [before, data];
  });
  expectClose(
    y,
    list(16, (k) => (inverse ? by(1 / 16, evaluate(x, k / 16)) : evaluate(x, -k / 16))),
  );
});

describe.each(["real", "complex"])("%s", (field) => {
  test("product and peak", async () => {
    const [x, y, result, peak] = await run(field, (engine, fixture) => {
      const rows = fixture.together([17, 12, 25, 1]);
      const [p, q] = [fixture.spectra(32), fixture.spectra(32)];
      engine.transform({ to: p, from: rows[0] }, { to: q, from: rows[1] });
      const terms = [
        { x: p, y: q, negate: true },
        { x: p, y: q, sharp: true },
      ];
      engine.product({ to: rows[2], start: 4, terms });
      engine.peak(rows[3], p);
      return rows;
    });
    const coefficient = (k) =>
      sum(17, (j) => plus(by(-1, times(x[j], at(y, k - j))), times(conj(x[j]), at(y, k - 16 + j))));
    expectClose(
      result,
      list(25, (k) => coefficient(k + 4)),
    );
    expectClose(peak, [[Math.max(...list(32, (j) => Math.hypot(...evaluate(x, j / 32)))), 0]]);
  });

  test("addLogSeries", async () => {
    const shifts = [1, 4];
    const [g, before, after, lowest] = await run(field, (engine, fixture) => {
      const from = fixture.rows(6, 0.05, (x, k) => (k ? x : 1));
      const [to, least] = [fixture.rows(9), fixture.rows(1, 0, () => 5)];
      const start = copy(engine, fixture, to);
      engine.addLogSeries({ to, lowest: least, from, size: 32, shifts, period: 5, weight: 0.3 });
      return [from, start, to, least];
    });
    const points = shifts.flatMap((shift) => list(32, (j) => (j + shift / 5) / 32));
    const samples = points.map((turns) => 2 * evaluate(g, turns)[0] - g[0][0]);
    const added = (k) => sum(64, (j) => by((0.3 / 32) * Math.log(samples[j]), turn(-k * points[j])));
    expectClose(
      after,
      list(9, (k) => plus(before[k], field === "real" ? [added(k)[0], 0] : added(k))),
    );
    expectClose(lowest, [[Math.min(...samples), 0]]);
  });

  test.each([1, -1])("stack is the matrix product, sign %i", async (sign) => {
    const [a, b, gamma, diagonal] = await run(field, (engine, fixture) => {
      const [a, b, gamma, diagonal] = fixture.together([7, 7, 7, 7]);
      engine.stack({ a, b, gamma, diagonal, sign });
      return [a, b, gamma, diagonal];
    });
    for (const turns of list(7, (j) => (j + 0.3) / 7)) {
      let [left, right] = [
        [1, 0],
        [0, 0],
      ];
      for (const [k, [d]] of diagonal.entries()) {
        const entry = times(gamma[k], turn(k * turns));
        [left, right] = [
          plus(by(d, left), times(right, by(-sign, conj(entry)))),
          plus(times(left, entry), by(d, right)),
        ];
      }
      // The engine keeps a* by its ascending coefficients, in the rows called a.
      expectClose([conj(evaluate(a, turns)), evaluate(b, turns)], [left, right]);
    }
  });

  test.each([1, -1])("strip undoes stack, in two parts, sign %i", async (sign) => {
    const [gamma, found] = await run(field, (engine, fixture) => {
      const [a, b, gamma, found] = fixture.together([11, 11, 11, 11], 0.3);
      engine.stack({ a, b, gamma, sign });
      engine.strip({ a, b, gamma: slice(found, 0, 4), sign });
      engine.strip({ a: slice(a, 0, 7), b: slice(b, 4), gamma: slice(found, 4), sign });
      return [gamma, found];
    });
    expectClose(found, gamma);
  });

  test("multiply", async () => {
    const [x, y, [factor], product, sum] = await run(field, (engine, fixture) => {
      const rows = fixture.together([5, 5, 1, 5, 5]);
      engine.multiply({ to: rows[3], x: rows[0], y: rows[1], conjugate: true });
      engine.multiply({ to: rows[4], x: rows[2], y: rows[1], plus: rows[0] });
      return rows;
    });
    expectClose(
      product,
      list(5, (k) => times(conj(x[k]), y[k])),
    );
    expectClose(
      sum,
      list(5, (k) => plus(times(factor, y[k]), x[k])),
    );
  });

  test("combine, map and dot", async () => {
    const [x, y, [[factor]], [[divisor]], combined, mapped, dot] = await run(field, (engine, fixture) => {
      const rows = fixture.together([5, 8, 1, 1, 7, 5, 1]);
      engine.combine(
        rows[4],
        { rows: rows[0], reversed: true, scale: 3, times: rows[2] },
        { rows: rows[1], over: rows[3], ramp: { start: 2, power: -1 } },
      );
      engine.map(rows[5], rows[0], "exp");
      engine.dot(rows[6], rows[0], slice(rows[1], 0, 5));
      return rows;
    });
    expectClose(
      combined,
      list(7, (k) => plus(by(3 * factor, conj(at(x, 4 - k))), by(1 / divisor / (2 + k), y[k]))),
    );
    expectClose(
      mapped,
      list(5, (k) => [Math.exp(x[k][0]), 0]),
    );
    expectClose(dot, [[sum(5, (k) => times(conj(x[k]), y[k]))[0], 0]]);
  });
});
