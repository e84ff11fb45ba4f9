// Weiss's step: the Fourier coefficients of log g, or of a quotient by g, on shifted grids. As g is real-valued, a
// grid of `size` points is one complex transform of half that length each way (see shaders/mirror.wgsl).
import { type GridJob, LOG_FLOOR, type LogJob, type QuotientJob, type Rows } from "../engine.js";
import { slice } from "../rows.js";
import { root } from "./constants.js";
import { flopsOf, rootFlops } from "./flops.js";
import { type Fused, inPlace, runTransforms } from "./passes.js";
import type { Job, Planner } from "./planner.js";
import { combine, pointwiseJob, reduce } from "./pointwise.js";
import { clip, ranges } from "./views.js";

/** Shifted grids run side by side while together they have at most this many complex samples. */
const BATCH_SAMPLES = 2 ** 22;

/** The choices of shaders/samples.wgsl and samples-single.wgsl. */
const LOGARITHM = 1;
const QUOTIENT = 2;

interface Grid {
  readonly work: Rows;
  readonly theta: number;
}

/** The jobs that take the series `from` into a grid's transform, or out of it. */
function mirrorJobs(plan: Planner, { work, theta }: Grid, to: Rows, from: Rows, out: boolean): Job[] {
  const n = work.length;
  const [cosine, sine] = root(theta);
  const flops = flopsOf(work.storage.rough);
  return ranges(to.length, plan.pageLength("complex")).map(([start, end]) =>
    pointwiseJob(
      { to: slice(to, start, end), x: clip(from, start, end), mirror: clip(from, n - end + 1, n - start + 1) },
      { start, top: end - start - 1, ticks: 2 ** 31 / n, cosine, sine: -sine, out },
      2 * flops.complexMultiply + 3 * flops.complexAdd + rootFlops(flops, 0.5 / n),
    ),
  );
}

/** Adds up, pairwise and in place, the series of one `length` that lie side by side in each row. */
function sumSideBySide(plan: Planner, rows: Rows, length: number): Rows {
  for (let left = rows.length / length; left > 1; left = Math.ceil(left / 2)) {
    const sums = slice(rows, 0, Math.floor(left / 2) * length);
    combine(plan, sums, { rows: sums }, { rows: slice(rows, Math.ceil(left / 2) * length, left * length) });
  }
  return slice(rows, 0, length);
}

/** Complex rows as twice as many real numbers. */
function asReal({ storage, offset, stride, length, count }: Rows): Rows {
  return { storage: { ...storage, field: "real" }, offset: 2 * offset, stride: 2 * stride, length: 2 * length, count };
}

export function addLogSeries(plan: Planner, job: LogJob): void {
  const { divide, multiply, add } = flopsOf(job.to.storage.rough);
  const flops = 2 * (divide + 8 * (multiply + add));
  addGridSeries(plan, job, [job.from], { numbers: { choice: LOGARITHM, floor: LOG_FLOOR }, flops }, job.lowest);
}

export function addQuotientSeries(plan: Planner, job: QuotientJob): void {
  const quotient = { numbers: { choice: QUOTIENT, floor: LOG_FLOOR }, flops: 2 * flopsOf(true).divide };
  addGridSeries(plan, job, [job.from, job.numerator], quotient);
}

/** Samples each of `inputs`, and adds the series of what `pointwise` makes of the samples, as its x and y. */
function addGridSeries(
  plan: Planner,
  { to, size, shifts, period, weight }: GridJob,
  inputs: Rows[],
  pointwise: Omit<Fused, "views">,
  lowest?: Rows,
): void {
  const n = size / 2;
  const { rough } = to.storage;
  const room = Math.min(BATCH_SAMPLES / to.count, plan.pageLength("complex"));
  const nth = (rows: Rows, length: number, i: number): Rows => slice(rows, i * length, (i + 1) * length);
  for (const [first, last] of ranges(shifts.length, Math.max(1, Math.floor(room / n)))) {
    plan.withScratch((scratch) => {
      const thetas = shifts.slice(first, last).map((shift) => (1 - shift / (2 * period)) % 1);
      const samples = inputs.map(() => scratch({ field: "complex", rough }, thetas.length * n, to.count));
      const grids = samples.map((rows) => thetas.map((theta, i): Grid => ({ work: nth(rows, n, i), theta })));
      const series = scratch(to.storage, thetas.length * to.length, to.count);

      const into = inputs.flatMap((from, k) =>
        grids[k].flatMap((grid) => mirrorJobs(plan, grid, grid.work, from, false)),
      );
      plan.run("mirror", into, rough);
      runTransforms(
        plan,
        "forward",
        grids.flat().map(({ work, theta }) => inPlace("forward", work, theta)),
      );
      if (lowest) reduce(plan, "least", lowest, asReal(samples[0]));
      const inverses = grids[0].map(({ work, theta }, i) => {
        const input = (start: number, end: number): Fused => {
          const [x, y] = grids.map((list) => slice(list[i].work, start, end));
          return { ...pointwise, views: { x, y } };
        };
        return { ...inPlace("inverse", work, theta), input };
      });
      runTransforms(plan, "inverse", inverses);
      const out = grids[0].flatMap((grid, i) => mirrorJobs(plan, grid, nth(series, to.length, i), grid.work, true));
      plan.run("mirror", out, rough);
      combine(plan, to, { rows: to }, { rows: sumSideBySide(plan, series, to.length), scale: weight });
    });
  }
}
