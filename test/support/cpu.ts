// Shared by the tests of the cpu engine.
import { slice, Workspace } from "../../src/engine/rows.js";
import { noise } from "./random.js";

export const workspace = (engine, field, count) => new Workspace(engine, field, count);

/** Random rows that start at an odd offset, with gaps between them. */
export function noiseRows(space, length, seed, size = 1) {
  const rows = slice(space.rows(length + 2), 1, length + 1);
  const total = length * space.count;
  space.engine.write(rows, { re: noise(total, seed, size), im: noise(total, seed + 1000, size) });
  return rows;
}

export function spectraOf(space, from, size) {
  const to = space.spectra(size);
  space.engine.transform({ to, from });
  return to;
}

/** Everything that `read` returned, as one list. */
export function joined(values) {
  const planes = values.flatMap(({ re, im }) => (im ? [re, im] : [re]));
  const all = new Float64Array(planes.reduce((sum, plane) => sum + plane.length, 0));
  let at = 0;
  for (const plane of planes) {
    all.set(plane, at);
    at += plane.length;
  }
  return all;
}

/** Runs the operations at one transform size, on inputs scaled so that every result is at most about 1. */
export function exercise(engine, field, size, count) {
  return workspace(engine, field, count).use(async (space) => {
    const half = size / 2;
    const small = 1 / Math.sqrt(size);
    const [x, y, long] = [half - 1, half, size - 3].map((length, seed) => noiseRows(space, length, seed, small));
    const [xs, ys, longs, ones] = [x, y, long, slice(x, 0, 3)].map((rows) => spectraOf(space, rows, size));
    const results = {};
    // Each result keeps a margin on both sides, which shows a stray write.
    const output = (name, length) => {
      results[name] = space.rows(length + 2);
      return slice(results[name], 1, length + 1);
    };

    engine.product(
      { to: output("plain", size), start: 0, terms: [{ x: longs, y: ones, negate: true }] },
      {
        to: output("sharp", half + 2),
        start: 3,
        terms: [
          { x: xs, y: ys, sharp: true },
          { x: ys, y: ys, negate: true },
        ],
      },
      {
        to: output("late", half - 4),
        start: half + 1,
        terms: [
          { x: xs, y: xs },
          { x: ys, y: xs, sharp: true, negate: true },
        ],
      },
    );
    const ramp = { start: 1, power: -1 };
    engine.combine(output("combine", size), { rows: long, reversed: true }, { rows: x, scale: 3, ramp });
    engine.multiply({ to: output("multiply", size - 3), x: slice(x, 0, 1), y: long, plus: long, conjugate: true });
    engine.dot(output("dot", 1), long, long);

    const series = noiseRows(space, half, 5, 0.05 * small);
    engine.write(slice(series, 0, 1), { re: new Float64Array(count).fill(1) });
    const lowest = output("lowest", 1);
    engine.write(lowest, { re: new Float64Array(count).fill(2) });
    engine.addLogSeries({
      to: output("log", half - 1),
      lowest,
      from: series,
      size,
      shifts: [0, 2],
      period: 7,
      weight: 0.5,
    });

    const [a, b, gamma] = [output("a", 31), output("b", 31), noiseRows(space, 31, 6, 0.1)];
    engine.stack({ a, b, gamma, sign: 1 });
    engine.strip({ a, b, gamma: output("gamma", 31), sign: 1 });
    engine.stack({ a, b, gamma, sign: -1 });
    if (field === "complex") {
      results.fft = noiseRows(space, size, 7, small);
      engine.fft(results.fft, false);
    }

    const entries = Object.entries(results).map(async ([name, rows]) => [name, joined(await engine.read(rows))]);
    return Object.fromEntries(await Promise.all(entries));
  });
}
