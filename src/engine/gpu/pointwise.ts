// Operations that visit each entry once: fill, combine, multiply, damp, map and the reductions.
import type { MultiplyJob, Operand, PointwiseFunction, Rows } from "../engine.js";
import { shared, slice } from "../rows.js";
import { FLOPS, type Flops, flopsOf } from "./flops.js";
import type { Job, Planner } from "./planner.js";
import { inTeams, teamSize } from "./teams.js";
import { clip, ranges } from "./views.js";

/** Enough that a thread's set-up hardly counts. */
const ENTRIES_PER_THREAD = 16;
/** A workgroup reduces a part of this length, or a whole row up to the second, which saves a dispatch. */
const REDUCED_SPAN = 2 ** 12;
const LONGEST_WHOLE_ROW = 2 ** 14;

/** A job that treats each entry of `to` on its own. */
export function pointwiseJob(views: Job["views"] & { to: Rows }, numbers: Job["numbers"], flopsPerEntry: number): Job {
  const { count, length } = views.to;
  const team = teamSize(length, ENTRIES_PER_THREAD);
  const span = team * ENTRIES_PER_THREAD;
  return inTeams({ count, views, numbers, flopsPerRow: length * flopsPerEntry }, team, Math.ceil(length / span), span);
}

/** How many entries of each of these rows are sure to fit a page. */
function pieceLength(plan: Planner, ...rows: (Rows | undefined)[]): number {
  return plan.pageLength(rows.some((some) => some?.storage.field === "complex") ? "complex" : "real");
}

export function fill(plan: Planner, to: Rows, value: number): void {
  const jobs = ranges(to.length, pieceLength(plan, to)).map(([start, end]) =>
    pointwiseJob({ to: slice(to, start, end) }, { value }, 0),
  );
  plan.run("fill", jobs);
}

const allRough = (...rows: (Rows | undefined)[]): boolean => rows.every((some) => !some || some.storage.rough);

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

function operandFlops(flops: Flops, { ramp }: Operand): number {
  return 2 * flops.multiply + (ramp ? flops.add + flops.multiply + flops.divide : 0);
}

export function combine(plan: Planner, to: Rows, x: Operand, y?: Operand): void {
  const rough = allRough(to, x.rows, y?.rows);
  const each = flopsOf(rough);
  const flops = operandFlops(each, x) + (y ? operandFlops(each, y) + each.complexAdd : 0);
  const jobs = ranges(to.length, pieceLength(plan, to, x.rows, y?.rows)).map(([start, end]) => {
    const first = operandFields("x", x, start, end);
    const second = y && operandFields("y", y, start, end);
    const views = { to: slice(to, start, end), ...first.views, ...second?.views };
    return pointwiseJob(views, { ...first.numbers, ...second?.numbers }, flops);
  });
  plan.run("combine", jobs, rough);
}

export function multiply(plan: Planner, { to, x, y, conjugate, plus }: MultiplyJob): void {
  const flops = FLOPS.complexMultiply + FLOPS.complexAdd;
  const jobs = ranges(to.length, pieceLength(plan, to)).map(([start, end]) => {
    const piece = (rows: Rows): Rows => shared(rows.length === 1 ? rows : slice(rows, start, end));
    const views = { to: slice(to, start, end), x: piece(x), y: piece(y), plus: plus && piece(plus) };
    return pointwiseJob(views, { conjugated: conjugate }, flops);
  });
  plan.run("multiply", jobs);
}

/** As shaders/damp.wgsl defines it, in plain f32. `to` may be `from`. */
export function damp(plan: Planner, to: Rows, from: Rows, rate: number, over?: Rows): void {
  const jobs = ranges(to.length, pieceLength(plan, to, from)).map(([start, end]) =>
    pointwiseJob({ to: slice(to, start, end), x: clip(from, start, end), over }, { start, rate }, 8),
  );
  plan.run("damp", jobs, true);
}

const MAPS: Record<PointwiseFunction, { choice: number; flops: number }> = {
  exp: { choice: 0, flops: 13 * (2 * FLOPS.multiply + FLOPS.add) },
  reciprocal: { choice: 1, flops: FLOPS.divide },
  sqrt: { choice: 2, flops: 2 * (FLOPS.multiply + 2 * FLOPS.add) },
};

export function map(plan: Planner, to: Rows, from: Rows, fn: PointwiseFunction): void {
  const { choice, flops } = MAPS[fn];
  const jobs = ranges(to.length, pieceLength(plan, to, from)).map(([start, end]) =>
    pointwiseJob({ to: slice(to, start, end), x: clip(from, start, end) }, { choice }, flops),
  );
  plan.run("map", jobs);
}

const REDUCTIONS = {
  sum: { choice: 0, flops: ({ add, multiply }: Flops) => 2 * (multiply + add) },
  peak: { choice: 1, flops: ({ add, multiply }: Flops) => 4 * multiply + 5 * add },
  least: { choice: 2, flops: () => 2 },
};

/** One number a row, as shaders/reduce.wgsl defines them. `least` counts in what `to` already holds. */
export function reduce(plan: Planner, kind: keyof typeof REDUCTIONS, to: Rows, x: Rows, y?: Rows): void {
  const rough = allRough(x, y);
  const { choice, flops } = REDUCTIONS[kind];
  const step = pieceLength(plan, x, y);
  const span = Math.min(x.length <= LONGEST_WHOLE_ROW ? LONGEST_WHOLE_ROW : REDUCED_SPAN, step);
  const job = (parts: Rows, start: number, end: number, accumulate: boolean): Job => {
    const views = { to: parts, x: slice(x, start, end), y: y && slice(y, start, end) };
    const flopsPerRow = (end - start) * flops(flopsOf(rough));
    const shape = { count: x.count, views, numbers: { choice, accumulate }, flopsPerRow };
    return inTeams(shape, teamSize(x.length, ENTRIES_PER_THREAD), parts.length, span);
  };
  if (x.length <= span) {
    plan.run("reduce", [job(slice(to, 0, 1), 0, x.length, kind === "least")], rough);
    return;
  }
  plan.withScratch((scratch) => {
    const parts = scratch({ field: "real", rough }, Math.ceil(x.length / span), x.count);
    const jobs = ranges(x.length, step).map(([start, end]) =>
      job(slice(parts, start / span, Math.ceil(end / span)), start, end, false),
    );
    plan.run("reduce", jobs, rough);
    reduce(plan, kind, to, parts);
  });
}
