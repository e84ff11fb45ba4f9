// The operations that are made of transforms, and how they are cut up for cache and for threads.

import {
  LOG_FLOOR,
  type LogJob,
  MIN_TRANSFORM_SIZE,
  type ProductJob,
  type Rows,
  type Term,
  type TransformJob,
} from "../engine.js";
import { type Call, type Crew, LONG_COST } from "./crew.js";
import type { RowArguments, SharedArguments } from "./kernels.js";
import { BLOCKS, FINISH, MERGE_COLUMNS, NEGATE, SCRATCH_POINTS, SHARP, SPLIT_COLUMNS, TABLE_BLOCKS } from "./layout.js";
import { addressOf, columnArguments, pointsOf, rowArguments } from "./storage.js";

type Name = "transform" | "product" | "fft" | "logSeries";

const STAGES: Record<Name, readonly number[]> = {
  transform: [SPLIT_COLUMNS, BLOCKS],
  product: [BLOCKS, MERGE_COLUMNS],
  fft: [SPLIT_COLUMNS, BLOCKS, FINISH],
  logSeries: [SPLIT_COLUMNS, BLOCKS, MERGE_COLUMNS, FINISH],
};
const ALL_STAGES = SPLIT_COLUMNS | BLOCKS | MERGE_COLUMNS | FINISH;

/** Nanoseconds for each point and each halving, roughly. */
const COST: Record<Name, number> = { transform: 0.3, product: 0.45, fft: 0.45, logSeries: 1.2 };

/** A shorter transform stays on one thread even if others are idle. */
const MIN_SHARED_POINTS = 2 ** 13;

/** The rows that a long transform is cut into, each of a power of four points. */
function partsOf(points: number): number {
  const bits = 31 - Math.clz32(points);
  const parts = bits < 16 ? 8 : bits < 22 ? 16 : 64;
  return (bits - Math.log2(parts)) % 2 ? 2 * parts : parts;
}

function flagsOf(term: Term | undefined): number {
  return (term?.sharp ? SHARP : 0) | (term?.negate ? NEGATE : 0);
}

/** The call that takes `count` rows through every stage, each on one thread. */
function wholeRows<Kernel extends Name>(kernel: Kernel, count: number, values: SharedArguments[Kernel]): Call<Kernel> {
  const points = values[3];
  return { kernel, first: 0, units: count, cost: COST[kernel] * count * points * (31 - Math.clz32(points)), values };
}

// The two calls that the recursions make by the thousand list their arguments singly: spreading is slow.

function transformCall({ to, from }: TransformJob): Call<"transform"> {
  const row = rowArguments(from);
  return wholeRows("transform", to.count, [
    ALL_STAGES,
    1,
    0,
    pointsOf(to),
    addressOf(to),
    row[0],
    row[1],
    row[2],
    row[3],
  ]);
}

function productCall({ to, start, terms }: ProductJob): Call<"product"> {
  const row = rowArguments(to);
  const first = terms[0];
  const second = terms[1];
  // biome-ignore format: a line for each group of arguments
  return wholeRows("product", to.length > 0 ? to.count : 0, [
    ALL_STAGES, 1, 0, pointsOf(first.x),
    row[0], row[1], row[2], row[3], start,
    addressOf(first.x), addressOf(first.y), flagsOf(first),
    second ? addressOf(second.x) : 0, second ? addressOf(second.y) : 0, flagsOf(second),
  ]);
}

export class Transforms {
  private readonly crew: Crew;
  private tabulatedBlocks = 0;

  constructor(crew: Crew) {
    this.crew = crew;
  }

  transform(jobs: TransformJob[]): void {
    this.run(jobs.map(transformCall));
  }

  product(jobs: ProductJob[]): void {
    this.run(jobs.map(productCall));
  }

  fft(data: Rows, inverse: boolean): void {
    const [re, im, stride, length] = rowArguments(data);
    const points = Math.max(length, MIN_TRANSFORM_SIZE / 2);
    const row: RowArguments = inverse ? [re, im, stride, length] : [im, re, stride, length];
    this.run([wholeRows("fft", data.count, [ALL_STAGES, 1, 0, points, ...row, inverse ? 1 / length : 1])]);
  }

  addLogSeries({ to, lowest, from, size, shifts, period, weight }: LogJob): void {
    const { crew } = this;
    const points = size / 2;
    const callWith = (powers: number): Call<Name> =>
      // biome-ignore format: a line for each group of arguments
      wholeRows("logSeries", to.count, [
        ALL_STAGES, 1, 0, points,
        ...rowArguments(to), ...rowArguments(from), ...columnArguments(lowest), powers, weight, LOG_FLOOR,
      ]);
    const shape = callWith(0);
    const workBytes = this.workBytes([shape]);
    const steps = this.steps.bind(this);
    this.tabulate(points);
    crew.begin(shifts.length * shape.cost, workBytes + 128 * (Math.sqrt(points) + 1), function* (work) {
      for (const shift of shifts) {
        crew.kernels.fillPowers(work + workBytes, points, shift / period);
        yield* steps([callWith(work + workBytes)], work);
      }
    });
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
  private workBytes(calls: Call<Name>[]): number {
    const [{ kernel, values }] = calls;
    return kernel === "transform" || this.inWholeRows(calls) ? 0 : 16 * values[3] + 8 * partsOf(values[3]);
  }

  private *steps(calls: Call<Name>[], work: number): Generator<void> {
    const { crew } = this;
    if (this.inWholeRows(calls)) return yield* crew.inSteps(calls);
    // One row after another, with all threads on each stage.
    for (const { kernel, units: rows, cost, values } of calls) {
      const [, , , points, ...rest] = values;
      const parts = partsOf(points);
      const stages = STAGES[kernel];
      for (let row = 0; row < rows; row++) {
        for (const stage of stages) {
          const staged = [stage, parts, work, points, ...rest] as SharedArguments[Name];
          yield* crew.inSteps([
            { kernel, first: row * parts, units: parts, cost: cost / rows / stages.length, values: staged },
          ]);
        }
      }
    }
  }

  /** Extends the twiddle table as far as a transform needs it: a folded one reaches block 3 points / 4. */
  private tabulate(points: number): void {
    const blocks = Math.min(TABLE_BLOCKS, (3 * points) / 4);
    if (blocks <= this.tabulatedBlocks) return;
    this.crew.kernels.fillTwiddles(this.tabulatedBlocks, blocks);
    this.tabulatedBlocks = blocks;
  }
}
