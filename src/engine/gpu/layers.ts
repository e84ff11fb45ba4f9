// Stripping and stacking layers.
import type { Rows, Sign, StackJob, StripJob } from "../engine.js";
import { powerOfTwoAtLeast, slice } from "../rows.js";
import type { Dispatcher, Job } from "./dispatcher.js";
import { FLOPS } from "./double-single.js";
import { THREADS } from "./kernels.js";
import { combine } from "./pointwise.js";
import { inTeams, teamSize } from "./teams.js";
import { ranges } from "./views.js";

/** As in shaders/layers.wgsl. */
const ENTRIES_PER_THREAD = 4;
const TILE = THREADS * ENTRIES_PER_THREAD;

/** Layers that one sweep over long series applies. Tiles overlap by as much, so a quarter of their work is repeated. */
const BLOCK = TILE / 4;

type Pair = readonly [a: Rows, b: Rows];

/** Threads for series of this length: as few as hold them, unless there are too few rows to fill a workgroup. */
function teamFor({ length, count }: Rows): number {
  return Math.max(teamSize(length, ENTRIES_PER_THREAD), THREADS / powerOfTwoAtLeast(count));
}

/** The arithmetic of one layer on one pair of entries. */
function pairFlops({ storage }: Rows): number {
  return 2 * (storage.field === "real" ? FLOPS.multiply + FLOPS.add : FLOPS.complexMultiply + FLOPS.complexAdd);
}

/** Strips `gamma.length` layers off `from`. The gammas are found only when the series fit one tile. */
function stripJob([a, b]: Pair, gamma: Rows, role: "found" | "known", sign: Sign, rest?: Pair): Job {
  const layers = gamma.length;
  const span = Math.min(a.length, TILE) - layers;
  const tiles = a.length <= TILE ? 1 : Math.ceil((a.length - layers) / span);
  const views = { a, b, gamma, restOfA: rest?.[0], restOfB: rest?.[1] };
  const flopsPerRow = layers * (a.length + (tiles / 2 - 1) * layers) * pairFlops(a);
  return inTeams(
    { count: a.count, views, numbers: { sign, known: role === "known" }, flopsPerRow },
    teamFor(a),
    tiles,
    span,
  );
}

const slicePair = ([a, b]: Pair, start: number, end: number): Pair => [slice(a, start, end), slice(b, start, end)];

export function strip(gpu: Dispatcher, { a, b, gamma, sign }: StripJob): void {
  const kernel = `strip-${a.storage.field}` as const;
  const [n, m] = [a.length, gamma.length];
  /** The series after k layers. */
  const after = ([first, second]: Pair, k: number): Pair => [slice(first, 0, n - k), slice(second, k, n)];
  gpu.memory.withScratch((scratch) => {
    // Tiles read what their neighbours write, so sweeps go back and forth between two copies.
    let current: Pair = [a, b];
    let spare: Pair | undefined;
    let k = 0;
    while (k < m && n - k > TILE) {
      spare ??= [scratch(a.storage.field, n, a.count), scratch(a.storage.field, n, a.count)];
      const block = slice(gamma, k, Math.min(m, k + BLOCK));
      const [from, to] = [after(current, k), after(spare, k + block.length)];
      gpu.run(kernel, [stripJob(slicePair(from, 0, block.length), block, "found", sign)]);
      const sweep = ranges(to[0].length, gpu.memory.pageLength(a.storage.field) - BLOCK).map(([start, end]) =>
        stripJob(slicePair(from, start, end + block.length), block, "known", sign, slicePair(to, start, end)),
      );
      gpu.run(kernel, sweep);
      [current, spare] = [spare, current];
      k += block.length;
    }
    const rest = after([a, b], m);
    if (k < m) gpu.run(kernel, [stripJob(after(current, k), slice(gamma, k), "found", sign, rest)]);
    else if (current[0] !== a) for (const [i, rows] of after(current, m).entries()) combine(gpu, rest[i], { rows });
  });
}

export function stack(gpu: Dispatcher, { a, b, gamma, diagonal, sign }: StackJob): void {
  const { length, count } = gamma;
  const flopsPerRow = ((length * (length + 1)) / 2) * (pairFlops(a) + (diagonal ? 2 * FLOPS.multiply : 0));
  const job = { count, views: { a, b, gamma, diagonal }, numbers: { sign }, flopsPerRow };
  gpu.run(`stack-${a.storage.field}`, [inTeams(job, teamFor(gamma), 1, length)]);
}
