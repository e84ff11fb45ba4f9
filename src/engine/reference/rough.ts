// The rough operations of engine.ts, written straight from their definitions and with all the digits.
import { LOG_FLOOR, type Rough, type Rows, type SeriesFunction } from "../engine.js";
import { add, type Complex, multiply, scale, ZERO } from "./complex.js";
import { addGridSeries, samplesOnGrid } from "./grid.js";
import { ReferenceEngine } from "./index.js";
import { fillRow, get } from "./storage.js";

/** With h = fn(f) / fn(f_0), the reciprocal solves f h = f_0, and the exponential h' = f' h. */
function estimateSeries(to: Rows, from: Rows, fn: SeriesFunction): void {
  for (let row = 0; row < to.count; row++) {
    const h: Complex[] = [[1, 0]];
    for (let k = 1; k < to.length; k++) {
      let sum = ZERO;
      for (let j = 1; j <= k; j++) sum = add(sum, scale(multiply(get(from, row, j), h[k - j]), fn === "exp" ? j : 1));
      h.push(scale(sum, fn === "exp" ? 1 / k : -1 / get(from, row, 0)[0]));
    }
    fillRow(to, row, (k) => (k > 0 ? h[k] : ZERO));
  }
}

/** The `reference` backend has no rough precision, so that it takes the plainest path through every algorithm. */
export class RoughReference extends ReferenceEngine {
  readonly rough: Rough = {
    epsilon: 2 ** -24,
    allocate: (field, length, dirty) => this.allocate(field, length, dirty),
    estimateSeries,
    addQuotientSeries: (job) =>
      addGridSeries(job, (g, row, shift) =>
        samplesOnGrid(job, job.numerator, row, shift).map((r, j) => r / Math.max(g[j], LOG_FLOOR)),
      ),
  };
}
