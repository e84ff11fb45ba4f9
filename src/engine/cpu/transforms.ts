// The operations that are made of transforms, and how they are cut up for cache and for threads.

import {
  MIN_TRANSFORM_SIZE,
  type ProductJob,
  type Rows,
  type Spectra,
  type Term,
  type TransformJob,
} from "../engine.js";
import { type Call, type Crew, LONG_COST } from "./crew.js";
import type { Kernels, RowArguments, SharedArguments } from "./kernels.js";
import {
  BLOCKS,
  EXPONENTIAL,
  FINISH,
  MERGE_COLUMNS,
  NEGATE,
  SCRATCH_POINTS,
  SHARP,
  SPLIT_COLUMNS,
  TABLE_BLOCKS,
} from "./layout.js";
import { addressOf, type Planes, pointsOf, rowArguments } from "./storage.js";

type Name = "transform" | "product" | "fft" | "logSeries";

const STAGES: Record<Name, readonly number[]> = {
  transform: [SPLIT_COLUMNS, BLOCKS],
  product: [BLOCKS, MERGE_COLUMNS],
  fft: [SPLIT_COLUMNS, BLOCKS, FINISH],
  logSeries: [SPLIT_COLUMNS, BLOCKS, MERGE_COLUMNS, FINISH],
};
export const ALL_STAGES = SPLIT_COLUMNS | BLOCKS | MERGE_COLUMNS | FINISH;

/** Nanoseconds for each point and each halving, roughly. */
const COST: Record<Name, number> = { transform: 0.3, product: 0.45, fft: 0.45, logSeries: 1.2 };

/** A shorter transform stays on one thread even if others are idle. */
const MIN_SHARED_POINTS = 2 ** 13;

/** The rows that a long transform is cut into, each of a power of four points. */
export function partsOf(points: number): number {
  const bits = 31 - Math.clz32(points);
  const parts = bits < 16 ? 8 : bits < 22 ? 16 : 64;
  return (bits - Math.log2(parts)) % 2 ? 2 * parts : parts;
}

function flagsOf(term: Term | undefined): number {
  return (term?.sharp ? SHARP : 0) | (term?.negate ? NEGATE : 0);
}

/** The call that takes `count` rows through every stage, each on one thread. */
export function wholeRows<Kernel extends Name>(
  kernel: Kernel,
  count: number,
  values: SharedArguments[Kernel],
): Call<Kernel> {
  const points = values[3];
  return { kernel, first: 0, units: count, cost: COST[kernel] * count * points * (31 - Math.clz32(points)), values };
}

/**
 * Complex samples at the roots of z^n - 1 are the first half of those at twice the size, so a product's can be kept.
 * Real ones are at the roots of z^n + 1, which no longer transform has.
 */
const upperHalfOnly = ({ to, kept }: TransformJob): number => (kept && to.storage.field === "complex" ? 1 : 0);
const keptAt = ({ keep }: ProductJob): number => (keep?.storage.field === "complex" ? addressOf(keep) : 0);

function transformCall(job: TransformJob): Call<"transform"> {
  const { to, from } = job;
  const half = upperHalfOnly(job);
  const points = pointsOf(to) >> half;
  return wholeRows("transform", to.count, [ALL_STAGES, 1, 0, points, addressOf(to), ...rowArguments(from), half]);
}

function productCall(job: ProductJob): Call<"product"> {
  const { to, start } = job;
  const [first, second] = job.terms;
  // biome-ignore format: a line for each group of arguments
  return wholeRows("product", to.length > 0 ? to.count : 0, [
    ALL_STAGES, 1, 0, pointsOf(first.x), ...rowArguments(to), start,
    addressOf(first.x), addressOf(first.y), flagsOf(first),
    second ? addressOf(second.x) : 0, second ? addressOf(second.y) : 0, flagsOf(second), keptAt(job),
  ]);
}

// The recursions make these two calls for one short row by the ten thousand, so there they make no garbage.

const MOST_TINY_POINTS = 1024;

function transformRow(kernels: Kernels, job: TransformJob): void {
  const { to, from } = job;
  const half = upperHalfOnly(job);
  const { re, im } = from.storage as Planes;
  const at = 8 * from.offset;
  kernels.transform(
    0,
    1,
    ALL_STAGES,
    1,
    0,
    pointsOf(to) >> half,
    addressOf(to),
    re + at,
    im && im + at,
    0,
    from.length,
    half,
  );
}

function productRow(kernels: Kernels, job: ProductJob): void {
  const { to, start, terms } = job;
  const { re, im } = to.storage as Planes;
  const at = 8 * to.offset;
  const first = terms[0];
  const second = terms.length > 1 ? terms[1] : undefined;
  // biome-ignore format: a line for each group of arguments
  kernels.product(
    0, to.length > 0 ? 1 : 0, ALL_STAGES, 1, 0, pointsOf(first.x), re + at, im && im + at, 0, to.length, start,
    addressOf(first.x), addressOf(first.y), flagsOf(first),
    second ? addressOf(second.x) : 0, second ? addressOf(second.y) : 0, flagsOf(second), keptAt(job),
  );
}

export class Transforms {
  private readonly crew: Crew;
  tabulatedBlocks = 0;

  constructor(crew: Crew) {
    this.crew = crew;
  }

  transform(jobs: TransformJob[]): void {
    if (jobs.length > 0 && this.isTiny(jobs[0].to)) this.crew.runEach(jobs, transformRow);
    else this.run(jobs.map(transformCall));
  }

  product(jobs: ProductJob[]): void {
    if (jobs.length > 0 && this.isTiny(jobs[0].terms[0].x)) this.crew.runEach(jobs, productRow);
    else this.run(jobs.map(productCall));
  }

  /** Whether it is one row, too short to share, whose twiddles are at hand. */
  private isTiny(spectra: Spectra): boolean {
    const points = pointsOf(spectra);
    return spectra.count === 1 && points <= MOST_TINY_POINTS && 3 * points <= 4 * this.tabulatedBlocks;
  }

  fft(data: Rows, inverse: boolean): void {
    const [re, im, stride, length] = rowArguments(data);
    const points = Math.max(length, MIN_TRANSFORM_SIZE / 2);
    const row: RowArguments = inverse ? [re, im, stride, length] : [im, re, stride, length];
    this.run([wholeRows("fft", data.count, [ALL_STAGES, 1, 0, points, ...row, inverse ? 1 / length : 1])]);
  }

  /** `to` = exp(x) - 1, from the spectra x. */
  exponential(to: Rows, x: Spectra): void {
    const values = [...rowArguments(to), 0, addressOf(x), addressOf(x), EXPONENTIAL, 0, 0, 0, 0] as const;
    this.run([wholeRows("product", to.count, [ALL_STAGES, 1, 0, pointsOf(x), ...values])]);
  }

  /** The calls have one size. */
  private run(calls: Call<Name>[]): void {
    if (calls.length === 0) return;
    this.tabulate(calls[0].values[3]);
    let cost = 0;
    for (const call of calls) cost += call.cost;
    if (cost < LONG_COST && this.inWholeRows(calls)) this.crew.run(calls);
    else this.crew.begin(cost, this.workBytes(calls), (work) => this.steps(calls, work));
  }

  private inWholeRows(calls: Call<Name>[]): boolean {
    const points = calls[0].values[3];
    let rows = 0;
    for (const { units } of calls) rows += units;
    return points < MIN_SHARED_POINTS || (points <= SCRATCH_POINTS && rows >= this.crew.threads);
  }

  /** Only `transform` can work in its output. `logSeries` keeps a number for each part after the points. */
  workBytes(calls: Call<Name>[]): number {
    const [{ kernel, values }] = calls;
    return kernel === "transform" || this.inWholeRows(calls) ? 0 : 16 * values[3] + 8 * partsOf(values[3]);
  }

  *steps(calls: Call<Name>[], work: number): Generator<void> {
    if (this.inWholeRows(calls)) yield* this.crew.inSteps(calls);
    else for (const call of calls) yield* this.inParts(call, work, STAGES[call.kernel]);
  }

  /** One row after another, with all threads on each stage. */
  *inParts(
    { kernel, units: rows, cost, values }: Call<Name>,
    work: number,
    stages: readonly number[],
  ): Generator<void> {
    const [, , , points, ...rest] = values;
    const parts = partsOf(points);
    for (let row = 0; row < rows; row++) {
      for (const stage of stages) {
        const staged = [stage, parts, work, points, ...rest] as SharedArguments[Name];
        const share = cost / rows / STAGES[kernel].length;
        yield* this.crew.inSteps([{ kernel, first: row * parts, units: parts, cost: share, values: staged }]);
      }
    }
  }

  /** Extends the twiddle table as far as a transform needs it: a folded one reaches block 3 points / 4. */
  tabulate(points: number): void {
    const blocks = Math.min(TABLE_BLOCKS, (3 * points) / 4);
    if (blocks <= this.tabulatedBlocks) return;
    this.crew.kernels.fillTwiddles(this.tabulatedBlocks, blocks);
    this.tabulatedBlocks = blocks;
  }
}
