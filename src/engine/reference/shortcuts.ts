// The shortcuts of engine.ts, written straight from their definitions.
import { LOG_FLOOR, type LogJob, type Shortcuts } from "../engine.js";
import { at, type Complex, dft, scale } from "./complex.js";
import { addGridSeries } from "./grid.js";
import { type ArrayStorage, fill, fillRow, get, set } from "./storage.js";

/** Adds the series of log g, where `gOf` gives the samples of g from those of `from`. */
export function addLogarithm(job: LogJob, gOf: (sample: number) => number): void {
  addGridSeries(job, (samples, row) => {
    const g = samples.map(gOf);
    set(job.lowest, row, 0, [g.reduce((least, value) => Math.min(least, value), get(job.lowest, row, 0)[0]), 0]);
    return g.map((value) => Math.log(Math.max(value, LOG_FLOOR)));
  });
}

/** For tests: the `reference` backend takes no shortcut. */
export const PLAIN_SHORTCUTS: Shortcuts = {
  addComplementSeries: (job) => addLogarithm(job, (f) => 1 - f * f),
  damp: (rows, rate) => fill(rows, (row, k) => scale(get(rows, row, k), Math.exp(rate * k))),
  exponential(to, x) {
    for (let row = 0; row < to.count; row++) {
      const sample = (j: number): Complex => {
        const [re, im] = at((x.storage as ArrayStorage).samples[row], j);
        return [Math.exp(re) * Math.cos(im) - 1, Math.exp(re) * Math.sin(im)];
      };
      const coefficients = dft(x.size, sample, true);
      fillRow(to, row, (k) => at(coefficients, k));
    }
  },
};
