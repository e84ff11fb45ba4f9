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
import type { Call, Crew } from "./crew.js";
import type { StagedArguments, TermArguments } from "./kernels.js";
import { BLOCKS, FINISH, MERGE_COLUMNS, NEGATE, SCRATCH_POINTS, SHARP, SPLIT_COLUMNS, TABLE_BLOCKS } from "./layout.js";
import { addressOf, columnArguments, pointsOf, rowArguments } from "./storage.js";

type Name = keyof StagedArguments;

const STAGES: Record<Name, readonly number[]> = {
  transform: [SPLIT_COLUMNS, BLOCKS],
  product: [BLOCKS, MERGE_COLUMNS],
  fft: [SPLIT_COLUMNS, BLOCKS, FINISH],
  logSeries: [SPLIT_COLUMNS, BLOCKS, MERGE_COLUMNS, FINISH],
};
const ALL_STAGES = SPLIT_COLUMNS | BLOCKS | MERGE_COLUMNS | FINISH;

/** Nanoseconds for each point and each halving, roughly. */
const COST: Record<Name, number> = { transform: 0.3, product: 0.4, fft: 0.4, logSeries: 1.2 };

/** A shorter transform stays on one thread even if others are idle. */
const MIN_SHARED_POINTS = 2 ** 13;

/** The rows that a long transform is cut into, each of a power of four points. */
function partsOf(points: number): number {
  const bits = 31 - Math.clz32(points);
  const parts = bits < 16 ? 8 : bits < 22 ? 16 : 64;
  return (bits - Math.log2(parts)) % 2 ? 2 * parts : parts;
}

function termArguments(term: Term | undefined): TermArguments {
  if (!term) return [0, 0, 0];
  return [addressOf(term.x), addressOf(term.y), (term.sharp ? SHARP : 0) | (term.negate ? NEGATE : 0)];
}

interface Batch<Kernel extends Name> {
  readonly count: number;
  readonly values: StagedArguments[Kernel];
}

export class Transforms {
  private readonly crew: Crew;
  private tabulatedBlocks = 0;

  constructor(crew: Crew) {
    this.crew = crew;
  }

  transform(jobs: TransformJob[]): void {
    if (jobs.length === 0) return;
    const batches = jobs.map(
      ({ to, from }): Batch<"transform"> => ({ count: to.count, values: [addressOf(to), ...rowArguments(from)] }),
    );
    this.run("transform", pointsOf(jobs[0].to), batches);
  }

  product(jobs: ProductJob[]): void {
    const batches = jobs
      .filter(({ to }) => to.length > 0)
      .map(
        ({ to, start, terms }): Batch<"product"> => ({
          count: to.count,
          values: [...rowArguments(to), start, ...termArguments(terms[0]), ...termArguments(terms[1])],
        }),
      );
    if (batches.length > 0) this.run("product", pointsOf(jobs[0].terms[0].x), batches);
  }

  fft(data: Rows, inverse: boolean): void {
    const [re, im, stride, length] = rowArguments(data);
    const values: StagedArguments["fft"] = inverse ? [re, im, stride, length, 1 / length] : [im, re, stride, length, 1];
    this.run("fft", Math.max(length, MIN_TRANSFORM_SIZE / 2), [{ count: data.count, values }]);
  }

  addLogSeries({ to, lowest, from, size, shifts, period, weight }: LogJob): void {
    const points = size / 2;
    this.crew.heap.borrow(128 * (Math.sqrt(points) + 1), (powers) => {
      const values: StagedArguments["logSeries"] = [
        ...rowArguments(to),
        ...rowArguments(from),
        ...columnArguments(lowest),
        powers,
        weight,
        LOG_FLOOR,
      ];
      for (const shift of shifts) {
        this.crew.kernels.fillPowers(powers, points, shift / period);
        this.run("logSeries", points, [{ count: to.count, values }]);
      }
    });
  }

  private run(kernel: Name, points: number, batches: Batch<Name>[]): void {
    const { crew } = this;
    this.tabulate(points);
    const cost = COST[kernel] * points * (31 - Math.clz32(points));
    let rows = 0;
    for (const { count } of batches) rows += count;
    if (points < MIN_SHARED_POINTS || (points <= SCRATCH_POINTS && rows >= crew.threads)) {
      const whole = ({ count, values }: Batch<Name>): Call =>
        ({ kernel, units: count, cost: count * cost, values: [ALL_STAGES, 1, 0, points, ...values] }) as Call;
      crew.run(...batches.map(whole));
      return;
    }
    const parts = partsOf(points);
    const stages = STAGES[kernel];
    // Only `transform` can work in its output. `logSeries` keeps a number for each part after the points.
    crew.heap.borrow(kernel === "transform" ? 0 : 16 * points + 8 * parts, (work) => {
      for (const { count, values } of batches) {
        for (let row = 0; row < count; row++) {
          const share = { kernel, first: row * parts, units: parts, cost: cost / stages.length };
          for (const stage of stages) crew.run({ ...share, values: [stage, parts, work, points, ...values] } as Call);
        }
      }
    });
  }

  /** Extends the twiddle table as far as a transform needs it: a folded one reaches block 3 points / 4. */
  private tabulate(points: number): void {
    const blocks = Math.min(TABLE_BLOCKS, (3 * points) / 4);
    if (blocks <= this.tabulatedBlocks) return;
    this.crew.kernels.fillTwiddles(this.tabulatedBlocks, blocks);
    this.tabulatedBlocks = blocks;
  }
}
