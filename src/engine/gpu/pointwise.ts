// Operations that visit each entry once: combine, map and the reductions.
import type { Operand, PointwiseFunction, Rows } from "../engine.js";
import { slice } from "../rows.js";
import type { Dispatcher, Job } from "./dispatcher.js";
import { FLOPS } from "./double-single.js";
import { inTeams, teamSize } from "./teams.js";
import { clip, ranges } from "./views.js";

/** Enough that a thread's set-up hardly counts. */
const ENTRIES_PER_THREAD = 16;
/** The most that one workgroup reduces. */
const REDUCED_SPAN = 4096;

/** A job that treats each entry of `to` on its own. */
export function pointwiseJob(views: Job["views"] & { to: Rows }, numbers: Job["numbers"], flopsPerEntry: number): Job {
  const { count, length } = views.to;
  const team = teamSize(length, ENTRIES_PER_THREAD);
  const span = team * ENTRIES_PER_THREAD;
  return inTeams({ count, views, numbers, flopsPerRow: length * flopsPerEntry }, team, Math.ceil(length / span), span);
}

/** How many entries of each of these rows are sure to fit a page. */
function pieceLength({ memory }: Dispatcher, ...rows: (Rows | undefined)[]): number {
  return memory.pageLength(rows.some((some) => some?.storage.field === "complex") ? "complex" : "real");
}

/** The fields of shaders/combine.wgsl for entries `start` to `end - 1` of an operand. */
function operandFields(name: string, operand: Operand, start: number, end: number): Pick<Job, "views" | "numbers"> {
  const { rows, scale = 1, times, over, reversed, ramp } = operand;
  return {
    views: {
      [name]: reversed ? clip(rows, rows.length - end, rows.length - start) : clip(rows, start, end),
      [`${name}Times`]: times && slice(times, 0, 1),
      [`${name}Over`]: over && slice(over, 0, 1),
    },
    numbers: {
      [`${name}Scale`]: scale,
      [`${name}Start`]: ramp && ramp.start + start,
      [`${name}Form`]: (reversed ? 1 : 0) + (ramp ? (ramp.power === 1 ? 2 : 4) : 0),
    },
  };
}

function operandFlops({ ramp }: Operand): number {
  return 2 * FLOPS.multiply + (ramp ? FLOPS.add + FLOPS.multiply + FLOPS.divide : 0);
}

export function combine(gpu: Dispatcher, to: Rows, x: Operand, y?: Operand): void {
  const flops = operandFlops(x) + (y ? operandFlops(y) + FLOPS.complexAdd : 0);
  const jobs = ranges(to.length, pieceLength(gpu, to, x.rows, y?.rows)).map(([start, end]) => {
    const first = operandFields("x", x, start, end);
    const second = y && operandFields("y", y, start, end);
    const views = { to: slice(to, start, end), ...first.views, ...second?.views };
    return pointwiseJob(views, { ...first.numbers, ...second?.numbers }, flops);
  });
  gpu.run("combine", jobs);
}

const MAPS: Record<PointwiseFunction, { choice: number; flops: number }> = {
  exp: { choice: 0, flops: 13 * (2 * FLOPS.multiply + FLOPS.add) },
  reciprocal: { choice: 1, flops: FLOPS.divide },
  sqrt: { choice: 2, flops: 2 * (FLOPS.multiply + 2 * FLOPS.add) },
};

export function map(gpu: Dispatcher, to: Rows, from: Rows, fn: PointwiseFunction): void {
  const { choice, flops } = MAPS[fn];
  const jobs = ranges(to.length, pieceLength(gpu, to, from)).map(([start, end]) =>
    pointwiseJob({ to: slice(to, start, end), x: clip(from, start, end) }, { choice }, flops),
  );
  gpu.run("map", jobs);
}

const REDUCTIONS = {
  sum: { choice: 0, flops: 2 * (FLOPS.multiply + FLOPS.add) },
  peak: { choice: 1, flops: MAPS.sqrt.flops + 2 * FLOPS.multiply + FLOPS.add },
  least: { choice: 2, flops: 2 },
};

/** One number a row, as shaders/reduce.wgsl defines them. `least` counts in what `to` already holds. */
export function reduce(gpu: Dispatcher, kind: keyof typeof REDUCTIONS, to: Rows, x: Rows, y?: Rows): void {
  const { choice, flops } = REDUCTIONS[kind];
  const step = pieceLength(gpu, x, y);
  const span = Math.min(REDUCED_SPAN, step);
  const job = (parts: Rows, start: number, end: number, accumulate: boolean): Job => {
    const views = { to: parts, x: slice(x, start, end), y: y && slice(y, start, end) };
    const shape = { count: x.count, views, numbers: { choice, accumulate }, flopsPerRow: (end - start) * flops };
    return inTeams(shape, teamSize(x.length, ENTRIES_PER_THREAD), parts.length, span);
  };
  if (x.length <= span) {
    gpu.run("reduce", [job(slice(to, 0, 1), 0, x.length, kind === "least")]);
    return;
  }
  gpu.memory.withScratch((scratch) => {
    const parts = scratch("real", Math.ceil(x.length / span), x.count);
    const jobs = ranges(x.length, step).map(([start, end]) =>
      job(slice(parts, start / span, Math.ceil(end / span)), start, end, false),
    );
    gpu.run("reduce", jobs);
    reduce(gpu, kind, to, parts);
  });
}
