// Weiss's logarithm on shifted grids, by a transform for each shift or, where there are many, for a few of them.
import { LOG_FLOOR, type LogJob } from "../engine.js";
import type { Call, Crew } from "./crew.js";
import { FINISH, MERGE_BLOCKS, MERGE_COLUMNS, MIX_LENGTH, SPLIT_BLOCKS, SPLIT_COLUMNS } from "./layout.js";
import { type Mix, planMix } from "./log-mix.js";
import { columnArguments, rowArguments } from "./storage.js";
import { ALL_STAGES, partsOf, type Transforms, wholeRows } from "./transforms.js";

/** With `complement`, the logarithm is that of 1 less the square of the samples. */
type Job = LogJob & { readonly complement: boolean };

function logCall({ to, lowest, from, size, weight, complement }: Job, powers: number): Call<"logSeries"> {
  // biome-ignore format: a line for each group of arguments
  return wholeRows("logSeries", to.count, [
    ALL_STAGES, 1, 0, size / 2,
    ...rowArguments(to), ...rowArguments(from), ...columnArguments(lowest), powers, weight, LOG_FLOOR, Number(complement),
  ]);
}

/** Nanoseconds for each sample of a mixed logarithm, and the tiles in a unit of that work. */
const MIX_COST = 6;
const MIX_TILES = 16;
const mixUnits = ({ size }: LogJob): number => size / (MIX_TILES * MIX_LENGTH);
/** From one node's samples to the next. The spare lines hold the minima, and keep the nodes in different cache sets. */
const pitchOf = ({ size }: LogJob): number => 8 * size + 1216;

export class LogSeries {
  constructor(
    private readonly crew: Crew,
    private readonly transforms: Transforms,
  ) {}

  add(job: Job): void {
    const { crew } = this;
    const shape = logCall(job, 0);
    const powerBytes = 128 * Math.ceil(Math.sqrt(job.size / 2) + 1);
    const mix = planMix(job);
    this.transforms.tabulate(job.size / 2);
    const cost = job.shifts.length * shape.cost;
    if (mix) {
      const bytes = powerBytes + mix.nodes.length * pitchOf(job) + mix.weights.byteLength + 8 * mixUnits(job);
      crew.begin(cost, bytes, (powers) => this.mixedLogSteps(job, mix, powers, powers + powerBytes));
    } else {
      crew.begin(cost, powerBytes + this.transforms.workBytes([shape]), (powers) =>
        this.logSteps(job, powers, powers + powerBytes),
      );
    }
  }

  private *logSteps(job: Job, powers: number, work: number): Generator<void> {
    for (const shift of job.shifts) {
      this.crew.kernels.fillPowers(powers, job.size / 2, shift / job.period);
      yield* this.transforms.steps([logCall(job, powers)], work);
    }
  }

  private *mixedLogSteps(job: Job, { nodes, weights }: Mix, powers: number, work: number): Generator<void> {
    const { crew } = this;
    const [points, pitch, units] = [job.size / 2, pitchOf(job), mixUnits(job)];
    const [call, table] = [logCall(job, powers), work + nodes.length * pitch];
    const minima = table + weights.byteLength;
    for (const [k, node] of nodes.entries()) {
      crew.kernels.fillPowers(powers, points, node);
      yield* this.transforms.inParts(call, work + k * pitch, [SPLIT_COLUMNS, SPLIT_BLOCKS]);
    }
    crew.heap.numbers.set(weights, table / 8);
    const shifts = job.shifts.length;
    yield* crew.inSteps([
      {
        kernel: "mixLogarithms",
        units,
        cost: MIX_COST * job.size * shifts,
        values: [
          MIX_TILES,
          work,
          pitch,
          nodes.length / 2,
          table,
          shifts / 2,
          LOG_FLOOR,
          minima,
          Number(job.complement),
        ],
      },
    ]);
    const least = crew.heap.numbers.subarray(minima / 8, minima / 8 + units).reduce((x, y) => Math.min(x, y));
    for (const [k, node] of nodes.entries()) {
      const afterPoints = (work + k * pitch + 16 * points) / 8;
      crew.heap.numbers.fill(least, afterPoints, afterPoints + partsOf(points));
      crew.kernels.fillPowers(powers, points, node);
      yield* this.transforms.inParts(call, work + k * pitch, [MERGE_BLOCKS, MERGE_COLUMNS, FINISH]);
    }
  }
}
