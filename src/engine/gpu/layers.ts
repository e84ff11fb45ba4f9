// Stripping and stacking layers.
import type { Rows, Sign, StackJob, StripJob } from "../engine.js";
import { powerOfTwoAtLeast, slice } from "../rows.js";
import { FLOPS } from "./flops.js";
import { THREADS } from "./kernels.js";
import type { Job, Planner } from "./planner.js";
import { combine } from "./pointwise.js";
import { inTeams, teamSize } from "./teams.js";
import { ranges } from "./views.js";

/** As in shaders/field-real.wgsl and field-complex.wgsl. */
const ENTRIES_PER_THREAD = { real: 4, complex: 2 };

/** The longest series that one workgroup holds. */
const tileOf = ({ storage }: Rows): number => THREADS * ENTRIES_PER_THREAD[storage.field];

type Pair = readonly [a: Rows, b: Rows];

/** Threads for series of this length: as few as hold them, unless there are too few rows to fill a workgroup. */
function teamFor({ storage, length, count }: Rows): number {
  return Math.max(teamSize(length, ENTRIES_PER_THREAD[storage.field]), THREADS / powerOfTwoAtLeast(count));
}

/** The arithmetic of one layer on one pair of entries. */
function pairFlops({ storage }: Rows): number {
  return 2 * (storage.field === "real" ? FLOPS.multiply + FLOPS.add : FLOPS.complexMultiply + FLOPS.complexAdd);
}

/** Strips `gamma.length` layers off `from`. The gammas are found only when the series fit one tile. */
function stripJob([a, b]: Pair, gamma: Rows, role: "found" | "known", sign: Sign, rest?: Pair): Job {
  const layers = gamma.length;
  const span = Math.min(a.length, tileOf(a)) - layers;
  const tiles = a.length <= tileOf(a) ? 1 : Math.ceil((a.length - layers) / span);
  const views = { a, b, gamma, restOfA: rest?.[0], restOfB: rest?.[1] };
  const flopsPerRow = layers * (a.length + (tiles / 2 - 1) * layers) * pairFlops(a);
  return inTeams(
    { count: a.count, views, numbers: { sign, known: role === "known" }, flopsPerRow, layers },
    teamFor(a),
    tiles,
    span,
  );
}

const slicePair = ([a, b]: Pair, start: number, end: number): Pair => [slice(a, start, end), slice(b, start, end)];

export function strip(plan: Planner, { a, b, gamma, sign }: StripJob): void {
  const kernel = `strip-${a.storage.field}` as const;
  const [n, m] = [a.length, gamma.length];
  // Tiles overlap by the layers of one sweep, so a quarter of their work is repeated.
  const perSweep = tileOf(a) / 4;
  /** The series after k layers. */
  const after = ([first, second]: Pair, k: number): Pair => [slice(first, 0, n - k), slice(second, k, n)];
  plan.withScratch((scratch) => {
    // Tiles read what their neighbours write, so sweeps go back and forth between two copies.
    let current: Pair = [a, b];
    let spare: Pair | undefined;
    let k = 0;
    while (k < m && n - k > tileOf(a)) {
      spare ??= [scratch(a.storage, n, a.count), scratch(a.storage, n, a.count)];
      const block = slice(gamma, k, Math.min(m, k + perSweep));
      const [from, to] = [after(current, k), after(spare, k + block.length)];
      plan.run(kernel, [stripJob(slicePair(from, 0, block.length), block, "found", sign)]);
      const sweep = ranges(to[0].length, plan.pageLength(a.storage.field) - perSweep).map(([start, end]) =>
        stripJob(slicePair(from, start, end + block.length), block, "known", sign, slicePair(to, start, end)),
      );
      plan.run(kernel, sweep);
      [current, spare] = [spare, current];
      k += block.length;
    }
    const rest = after([a, b], m);
    if (k < m) plan.run(kernel, [stripJob(after(current, k), slice(gamma, k), "found", sign, rest)]);
    else if (current[0] !== a) for (const [i, rows] of after(current, m).entries()) combine(plan, rest[i], { rows });
  });
}

export function stack(plan: Planner, { a, b, gamma, diagonal, sign }: StackJob): void {
  const { length, count } = gamma;
  const flopsPerRow = ((length * (length + 1)) / 2) * (pairFlops(a) + (diagonal ? 2 * FLOPS.multiply : 0));
  const job = { count, views: { a, b, gamma, diagonal }, numbers: { sign }, flopsPerRow, layers: length };
  plan.run(`stack-${a.storage.field}`, [inTeams(job, teamFor(gamma), 1, length)]);
}
