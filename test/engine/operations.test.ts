// Every operation of every engine against the reference engine, which reference.test.ts checks in turn.
import { afterAll, beforeAll, describe, expect, test } from "vitest";
import type { Engine } from "../../src/engine/engine.js";
import { ReferenceEngine } from "../../src/engine/reference/index.js";
import { rowOf, rowsOf, slice } from "../../src/engine/rows.js";
import { ENGINES } from "./engines.js";
import { outcome, whole } from "./fixture.js";

const reference = new ReferenceEngine();

/** The largest difference over the largest entry. Entries that are not finite must be so on both sides. */
function relativeError(actual, expected) {
  expect(Boolean(actual.im)).toBe(Boolean(expected.im));
  let [difference, size] = [0, Number.MIN_VALUE];
  for (const part of expected.im ? ["re", "im"] : ["re"]) {
    expect(actual[part].length).toBe(expected[part].length);
    for (const [k, x] of expected[part].entries()) {
      const finite = (values) => Number.isFinite(values.re[k] + (values.im?.[k] ?? 0));
      if (finite(actual) !== finite(expected)) return Number.POSITIVE_INFINITY;
      if (!finite(expected)) continue;
      difference = Math.max(difference, Math.abs(actual[part][k] - x));
      size = Math.max(size, Math.abs(x));
    }
  }
  return difference / size;
}

/** Series whose layers stay tame for either sign: a near 1, b small. */
function layerSeries(fixture, n, m) {
  const [a, b, gamma] = fixture.together([n, n, m], 0.2 / n);
  fixture.fill(slice(a, 0, 1), 0.2, (x) => 1 + x);
  fixture.fill(b, 0.2 / Math.sqrt(n));
  return { a, b, gamma };
}

/** A positive trigonometric polynomial. */
const positiveSeries = (fixture, length) =>
  fixture.rows(length, 0.05 / Math.sqrt(length), (x, k) => (k === 0 ? 0.7 + x : x));

describe.each(ENGINES)("$name", ({ open, close, tolerance }) => {
  let engine: Engine;
  beforeAll(async () => {
    engine = await open();
  });
  afterAll(() => engine && close(engine));

  async function agree(field, count, scenario) {
    const actual = await outcome(engine, field, count, scenario);
    const expected = await outcome(reference, field, count, scenario);
    expect(actual.length).toBe(expected.length);
    for (const [index, values] of expected.entries()) {
      expect(relativeError(actual[index], values), `result ${index}`).toBeLessThanOrEqual(tolerance);
    }
    return actual;
  }

  test.each([
    [1, 3],
    [2, 700],
    [4, 1],
    [8, 5],
    [128, 21],
    [512, 3],
    [1024, 2],
    [2048, 3],
    [4096, 1],
    [32768, 2],
  ])("fft of length %i, %i rows", async (length, count) => {
    await agree("complex", count, (on, fixture) =>
      [false, true].map((inverse) => {
        const data = fixture.rows(length, inverse ? length : 1);
        on.fft(data, inverse);
        return whole(data);
      }),
    );
  });

  describe.each(["real", "complex"])("%s", (field) => {
    test("memory starts as zeros, also when it is reused", async () => {
      for (const length of [1, 5000, 1, 5000]) {
        await agree(field, 1, (_, fixture) => [rowsOf(fixture.allocate(length), length, 1)]);
        await outcome(engine, field, 1, (_, fixture) => [fixture.fill(rowsOf(fixture.allocate(length), length, 1))]);
      }
    });

    test.each([
      [1, 1],
      [7, 900],
      [5001, 2],
    ])("write and read %i numbers, %i rows", async (length, count) => {
      await agree(field, count, (on, fixture) => {
        const [first, second] = fixture.together([length, length]);
        fixture.fill(first);
        const re = Float64Array.from({ length: length * count }, (_, k) => Math.sin(k));
        on.write(second, { re });
        re.fill(7);
        return [first, second, whole(first)];
      });
    });

    test("operations keep their order around writes and releases", async () => {
      await agree(field, 2, (on, fixture) => {
        const [before, after] = fixture.together([9, 9]);
        const source = rowsOf(on.allocate(field, 18), 9, 2);
        on.combine(before, { rows: fixture.fill(source) });
        on.combine(after, { rows: fixture.fill(source) });
        on.release(source.storage);
        return [whole(before), rowsOf(fixture.allocate(18), 18, 1)];
      });
    });

    test.each([
      [32, 1],
      [32, 70],
      [64, 3],
      [256, 9],
      [1024, 2],
      [2048, 3],
      [4096, 1],
      [16384, 2],
    ])("transform and product of size %i, %i rows", async (size, count) => {
      await agree(field, count, (on, fixture) => {
        const half = size / 2;
        const lengths = [half + 1, half, half - 3, 1, size];
        const inputs = fixture.together(lengths);
        const [p, q, r, one, full] = lengths.map(() => fixture.spectra(size));
        on.transform(...[p, q, r, one, full].map((to, index) => ({ to, from: inputs[index] })));
        const outputs = fixture.together([size, half + 2, 5, size, half - 1, 1]);
        on.product(
          { to: outputs[0], start: 0, terms: [{ x: p, y: q }] },
          {
            to: outputs[1],
            start: 3,
            terms: [
              { x: p, y: q, sharp: true },
              { x: r, y: p, negate: true },
            ],
          },
        );
        on.product(
          {
            to: outputs[2],
            start: size - 5,
            terms: [
              { x: q, y: q, negate: true },
              { x: r, y: q, sharp: true, negate: true },
            ],
          },
          { to: outputs[3], start: 0, terms: [{ x: full, y: one }] },
          // A middle product: the coefficients that wrap around land below the window.
          { to: outputs[4], start: half + 1, terms: [{ x: full, y: p }] },
          { to: outputs[5], start: half, terms: [{ x: q, y: q, sharp: true }] },
        );
        return [outputs[0], outputs[1], outputs[3], outputs[4], whole(outputs[0]), whole(inputs[0])];
      });
    });

    test.each([
      [32, 1],
      [64, 3],
      [2048, 1],
      [32768, 1],
    ])("a product of size %i, %i rows, is kept for a transform of twice that", async (size, count) => {
      await agree(field, count, (on, fixture) => {
        const [x, y, keep] = [size, size, 2 * size].map((length) => fixture.spectra(length));
        const [first, second, middle, to] = fixture.together([size / 2, size / 2, size - 1, 2 * size]);
        on.transform({ to: x, from: first }, { to: y, from: second });
        on.product({ to: middle, start: 0, terms: [{ x, y }], keep });
        on.transform({ to: keep, from: middle, kept: true });
        on.product({ to, start: 0, terms: [{ x: keep, y: keep }] });
        return [middle, to];
      });
    });

    test.each([
      [32, 40],
      [16384, 2],
    ])("peak of size %i, %i rows", async (size, count) => {
      // Engines sample at different points, so only what holds for every grid is checked.
      const [peaks, ...coefficients] = await outcome(engine, field, count, (on, fixture) => {
        const [to, monomial, pair] = fixture.together([2, size, 2]);
        on.combine(monomial, { rows: monomial, scale: 0 });
        fixture.fill(slice(monomial, size - 3, size - 2), 1e-20);
        for (const [k, from] of [monomial, pair].entries()) {
          const spectra = fixture.spectra(size);
          on.transform({ to: spectra, from });
          on.peak(slice(to, k, k + 1), spectra);
        }
        return [to, slice(monomial, size - 3, size - 2), slice(pair, 0, 1), slice(pair, 1, 2)];
      });
      for (let row = 0; row < count; row++) {
        const [tiny, c0, c1] = coefficients.map(({ re, im }) => Math.hypot(re[row], im?.[row] ?? 0));
        expect(Math.abs(peaks.re[2 * row] / tiny - 1)).toBeLessThan(tolerance);
        const ratio = peaks.re[2 * row + 1] / (c0 + c1);
        expect(ratio).toBeLessThan(1 + tolerance);
        expect(ratio).toBeGreaterThan(Math.cos(Math.PI / size / 2) - tolerance);
      }
    });

    test.each([
      [32, 16, 16, [0], 1, 1],
      [64, 5, 31, [0, 1, 2, 3, 4, 5, 6], 7, 19],
      [128, 64, 3, Array.from({ length: 21 }, (_, k) => 3001 * k), 65536, 2],
      [2048, 1000, 1024, [1, 5, 2], 6, 2],
      [8192, 4096, 3001, [0, 65534], 65535, 1],
    ])("addLogSeries of size %i from %i to %i numbers", async (size, fromLength, toLength, shifts, period, count) => {
      await agree(field, count, (on, fixture) => {
        const to = fixture.rows(toLength, 0.01);
        const lowest = fixture.rows(1, 0, (_x, _k, row) => (row % 3 === 1 ? 0.125 : 9));
        const from = positiveSeries(fixture, fromLength);
        on.addLogSeries({ to, lowest, from, size, shifts, period, weight: 0.3 });
        return [whole(to), lowest];
      });
    });

    test("addLogSeries floors what is not positive, and reports it", async () => {
      await agree(field, 2, (on, fixture) => {
        const to = fixture.rows(8);
        const lowest = fixture.rows(1, 0, () => Number.POSITIVE_INFINITY);
        const from = fixture.rows(2, 0, (_, k) => [0.3, 0.5][k]);
        on.addLogSeries({ to, lowest, from, size: 32, shifts: [1], period: 4, weight: 1 });
        return [to, lowest];
      });
    });

    describe.each([1, -1])("sign %i", (sign) => {
      test.each([
        [1, 1, 300],
        [5, 2, 3],
        [32, 32, 37],
        [256, 256, 3],
        [512, 100, 1],
        [513, 513, 2],
        [900, 128, 3],
        [1100, 256, 1],
        [4500, 131, 1],
      ])("strip series of %i by %i layers, %i rows", async (n, m, count) => {
        await agree(field, count, (on, fixture) => {
          const { a, b, gamma } = layerSeries(fixture, n, m);
          on.strip({ a, b, gamma, sign });
          const gaps = [a, b, gamma].map((rows) => slice(rows, rows.length, rows.length + 1));
          return [gamma, ...gaps, ...(n > m ? [slice(a, 0, n - m), slice(b, m, n)] : [])];
        });
      });

      test.each([
        [1, 200],
        [2, 1],
        [13, 41],
        ["leafSize", 5],
      ])("stack %s layers, %i rows", async (layers, count) => {
        const m = layers === "leafSize" ? engine.leafSize : layers;
        await agree(field, count, (on, fixture) =>
          [false, true].map((withDiagonal) => {
            const [a, b, gamma] = fixture.together([m, m, m], 0.5 / Math.sqrt(m));
            const diagonal = withDiagonal ? fixture.rows(m, 0.02, (x) => 1 + x) : undefined;
            on.stack({ a, b, gamma, diagonal, sign });
            return whole(a);
          }),
        );
      });
    });

    test("fill", async () => {
      await agree(field, 3, (on, fixture) => {
        const [long, column] = fixture.together([5001, 1]);
        on.fill(long, Math.PI);
        on.fill(column, 0);
        return [whole(long)];
      });
    });

    test.each([
      [3, 500],
      [130, 3],
      [5001, 2],
    ])("combine %i numbers, %i rows", async (n, count) => {
      await agree(field, count, (on, fixture) => {
        const [short, long, inPlace] = fixture.together([n - 2, n + 5, n]);
        const times = fixture.rows(1);
        const over = fixture.rows(1, 0.5, (x, _k, row) => (row === 1 ? 0 : 1 + x));
        const results = [
          [{ rows: short }],
          [{ rows: long, scale: -1, reversed: true }],
          [{ rows: short, reversed: true, scale: 0.3 }, { rows: long }],
          [
            { rows: long, times },
            { rows: short, over, scale: -1.7 },
          ],
          [{ rows: long, ramp: { start: 2 ** 24 + 1, power: 1 } }],
          [
            { rows: short, ramp: { start: 0, power: 1 }, scale: 1 / n },
            { rows: long, ramp: { start: 3, power: -1 }, times, over, reversed: true },
          ],
        ].map((operands) => {
          const to = fixture.rows(n);
          on.combine(to, ...operands);
          return whole(to);
        });
        on.combine(inPlace, { rows: long, times, over }, { rows: inPlace, scale: 2 });
        return [...results, whole(inPlace)];
      });
    });

    test.each([
      [1, 3],
      [3, 500],
      [130, 1],
      [8193, 2],
    ])("multiply %i numbers, %i rows", async (n, count) => {
      await agree(field, count, (on, fixture) => {
        const [x, y, plus, column] = fixture.together([n, n, n, 1]);
        const last = (rows) => rowOf(rows, count - 1);
        return [
          () => ({ x, y }),
          () => ({ x, y, plus, conjugate: true }),
          () => ({ x: last(x), y, plus: last(plus) }),
          () => ({ x, y: last(y), conjugate: true }),
          () => ({ x: last(column), y }),
          (to) => ({ x: column, y, plus: to, conjugate: true }),
          (to) => ({ x: last(x), y: to }),
          (to) => ({ x: to, y: to, plus: to, conjugate: true }),
        ].map((inputs) => {
          const to = fixture.rows(n);
          on.multiply({ to, ...inputs(to) });
          return whole(to);
        });
      });
    });

    test.each([
      ["exp", (x) => 3 * x],
      ["reciprocal", (x) => Math.sign(x) * 10 ** (12 * Math.sin(99 * x))],
      ["sqrt", (x) => 10 ** (20 * x)],
    ])("map %s, entry by entry", async (fn, shape) => {
      const scenario = (on, fixture) => {
        const [from, to] = [fixture.rows(2500, 1, shape), fixture.rows(2500)];
        on.map(to, from, fn);
        on.map(from, from, fn);
        return [to, from];
      };
      const actual = await agree(field, 2, scenario);
      const [expected] = await outcome(reference, field, 2, scenario);
      for (const { re } of actual) {
        expect(Math.max(...re.map((x, k) => Math.abs(x / expected.re[k] - 1)))).toBeLessThan(tolerance / 5);
      }
    });

    test("map at the edges of each domain", async () => {
      await agree(field, 1, (on, fixture) =>
        ["exp", "reciprocal", "sqrt"].map((fn) => {
          const rows = fixture.rows(6, 0, (_, k) => [0, 1, -1, Number.NaN, -1000, fn === "exp" ? 1000 : 4][k]);
          on.map(rows, rows, fn);
          return rows;
        }),
      );
    });

    test.each([
      [1, 3],
      [9, 301],
      [300, 7],
      [4096, 2],
      [70001, 2],
    ])("dot of %i numbers, %i rows", async (n, count) => {
      await agree(field, count, (on, fixture) => {
        const [to, x, y] = fixture.together([2, n, n]);
        on.dot(slice(to, 0, 1), x, y);
        on.dot(slice(to, 1, 2), x, x);
        return [to, whole(to)];
      });
    });

    test("a row of NaN stays apart from the others", async () => {
      const results = await agree(field, 3, (on, fixture) => {
        const spoil = (rows) => {
          on.write(
            { ...rows, offset: rows.offset + rows.stride, length: 1, count: 1 },
            { re: Float64Array.of(Number.NaN) },
          );
          return rows;
        };
        const x = spoil(positiveSeries(fixture, 16));
        const [product, sum, logarithm, a, b, dot, peak] = [31, 16, 16, 16, 16, 1, 1].map((n) => fixture.rows(n));
        const [spectra, constant] = [fixture.spectra(32), fixture.spectra(32)];
        on.transform({ to: spectra, from: x }, { to: constant, from: slice(x, 0, 1) });
        on.product({ to: product, start: 0, terms: [{ x: spectra, y: spectra }] });
        on.peak(peak, constant);
        on.combine(sum, { rows: x, times: slice(x, 0, 1) });
        on.multiply({ to: sum, x, y: sum });
        on.dot(dot, x, x);
        on.addLogSeries({
          to: logarithm,
          lowest: fixture.rows(1),
          from: x,
          size: 32,
          shifts: [0, 1],
          period: 2,
          weight: 1,
        });
        on.stack({ a, b, gamma: x, sign: 1 });
        const series = layerSeries(fixture, 16, 16);
        on.strip({ ...series, b: spoil(series.b), sign: 1 });
        return [product, peak, sum, dot, logarithm, slice(b, 0, 1), series.gamma];
      });
      for (const { re } of results) {
        const finiteRows = [0, 1, 2].map((row) => Number.isFinite(re[(row * re.length) / 3]));
        expect(finiteRows).toEqual([true, false, true]);
      }
    });
  });
});
