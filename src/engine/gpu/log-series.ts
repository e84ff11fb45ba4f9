// Weiss's step: the Fourier coefficients of log g on shifted grids. As g is real-valued, a grid of `size` points is
// one complex transform of half that length each way (see shaders/mirror.wgsl).
import { LOG_FLOOR, type LogJob, type Rows } from "../engine.js";
import { slice } from "../rows.js";
import type { Dispatcher, Job } from "./dispatcher.js";
import { FLOPS, root } from "./double-single.js";
import { type Fused, inPlace, runTransforms } from "./passes.js";
import { combine, pointwiseJob, reduce } from "./pointwise.js";
import { clip, ranges } from "./views.js";

/** Shifted grids run side by side while together they have at most this many complex samples. */
const BATCH_SAMPLES = 2 ** 22;

const LOGARITHM: Omit<Fused, "views"> = {
  numbers: { logFloor: LOG_FLOOR },
  flops: 2 * (FLOPS.divide + 8 * (FLOPS.multiply + FLOPS.add)),
};

interface Grid {
  readonly work: Rows;
  readonly theta: number;
}

/** The jobs that take the series `from` into a grid's transform, or out of it. */
function mirrorJobs(gpu: Dispatcher, { work, theta }: Grid, to: Rows, from: Rows, out: boolean): Job[] {
  const n = work.length;
  const [cosine, sine] = root(theta);
  return ranges(to.length, gpu.memory.pageLength("complex")).map(([start, end]) =>
    pointwiseJob(
      { to: slice(to, start, end), x: clip(from, start, end), mirror: clip(from, n - end + 1, n - start + 1) },
      { start, top: end - start - 1, ticks: 2 ** 31 / n, cosine, sine: -sine, out },
      3 * FLOPS.complexMultiply + 4 * FLOPS.complexAdd,
    ),
  );
}

/** Adds up, pairwise and in place, the series of one `length` that lie side by side in each row. */
function sumSideBySide(gpu: Dispatcher, rows: Rows, length: number): Rows {
  for (let left = rows.length / length; left > 1; left = Math.ceil(left / 2)) {
    const sums = slice(rows, 0, Math.floor(left / 2) * length);
    combine(gpu, sums, { rows: sums }, { rows: slice(rows, Math.ceil(left / 2) * length, left * length) });
  }
  return slice(rows, 0, length);
}

/** Complex rows as twice as many real numbers. */
function asReal({ storage, offset, stride, length, count }: Rows): Rows {
  return { storage: { ...storage, field: "real" }, offset: 2 * offset, stride: 2 * stride, length: 2 * length, count };
}

export function addLogSeries(gpu: Dispatcher, { to, lowest, from, size, shifts, period, weight }: LogJob): void {
  const n = size / 2;
  const room = Math.min(BATCH_SAMPLES / to.count, gpu.memory.pageLength("complex"));
  for (const [first, last] of ranges(shifts.length, Math.max(1, Math.floor(room / n)))) {
    gpu.memory.withScratch((scratch) => {
      const samples = scratch("complex", (last - first) * n, to.count);
      const series = scratch(to.storage.field, (last - first) * to.length, to.count);
      const nth = (rows: Rows, length: number, i: number): Rows => slice(rows, i * length, (i + 1) * length);
      const grids = shifts
        .slice(first, last)
        .map((shift, i): Grid => ({ work: nth(samples, n, i), theta: (1 - shift / (2 * period)) % 1 }));

      gpu.run(
        "mirror",
        grids.flatMap((grid) => mirrorJobs(gpu, grid, grid.work, from, false)),
      );
      runTransforms(
        gpu,
        "forward",
        grids.map(({ work, theta }) => inPlace("forward", work, theta)),
      );
      reduce(gpu, "least", lowest, asReal(samples));
      runTransforms(
        gpu,
        "inverse",
        grids.map(({ work, theta }) => inPlace("inverse", work, theta, LOGARITHM)),
      );
      gpu.run(
        "mirror",
        grids.flatMap((grid, i) => mirrorJobs(gpu, grid, nth(series, to.length, i), grid.work, true)),
      );
      combine(gpu, to, { rows: to }, { rows: sumSideBySide(gpu, series, to.length), scale: weight });
    });
  }
}
