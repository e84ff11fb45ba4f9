// The sums over shifted grids that GridJob defines.
import type { GridJob, Rows } from "../engine.js";
import { add, at, type Complex, conjugate, dft, multiply, scale, unit } from "./complex.js";
import { fillRow, get } from "./storage.js";

const twist = ({ period, size }: GridJob, shift: number, k: number): Complex => unit((k * shift) / (period * size));

/** The real-valued function that a row of `series` holds, at the points z_j. */
export function samplesOnGrid(job: GridJob, series: Rows, row: number, shift: number): Float64Array {
  // It is the real part of g_0 + 2 sum g_k z^k, so also of its conjugate, which a forward DFT samples at z_j.
  const term = (k: number): Complex => scale(conjugate(multiply(get(series, row, k), twist(job, shift, k))), k ? 2 : 1);
  return dft(job.size, term, false).filter((_, index) => index % 2 === 0);
}

/** `h` gives its samples from those of g. */
export function addGridSeries(job: GridJob, h: (g: Float64Array, row: number, shift: number) => Float64Array): void {
  const { to, from, size, shifts, weight } = job;
  for (let row = 0; row < to.count; row++) {
    for (const shift of shifts) {
      const samples = h(samplesOnGrid(job, from, row, shift), row, shift);
      const sums = dft(size, (j) => [samples[j], 0], false);
      fillRow(to, row, (k) => add(get(to, row, k), scale(multiply(at(sums, k), twist(job, shift, -k)), weight / size)));
    }
  }
}
