// Dense linear systems, by the blocked elimination of kernels/dense.ts.

import type { Crew } from "./crew.js";
import { BAND_WIDTH, PANEL_WIDTH } from "./layout.js";

/** Awaited after each panel, with the share of the work that is done. It may throw to abandon the work. */
export type Checkpoint = (fraction: number) => void | Promise<void>;

export async function solveDense(
  crew: Crew,
  matrix: Float64Array,
  rhs: Float64Array,
  checkpoint?: Checkpoint,
): Promise<Float64Array | undefined> {
  const { heap, kernels } = crew;
  const unknowns = rhs.length;
  // The identity pads the matrix to a multiple of 4. Rows are an odd number of cache lines apart.
  const n = 4 * Math.ceil(unknowns / 4);
  const stride = 64 * (Math.ceil((n + 4) / 8) | 1);
  const address = heap.take(stride * (n + 1));
  const solution = address + stride * n;
  try {
    for (let row = 0; row < n; row++) {
      const at = (address + stride * row) / 8;
      heap.numbers.fill(0, row < unknowns ? at + unknowns : at, at + n + 4);
      if (row < unknowns) {
        heap.numbers.set(matrix.subarray(row * unknowns, (row + 1) * unknowns), at);
        heap.numbers[at + n] = rhs[row];
      } else heap.numbers[at + row] = 1;
    }
    for (let start = 0; start < n; start += PANEL_WIDTH) {
      const end = Math.min(n, start + PANEL_WIDTH);
      for (let k = start; k < end; k++) if (!kernels.takePivot(address, stride, n, start, k)) return undefined;
      const columns = n + 4 - end;
      const cost = 0.1 * PANEL_WIDTH * columns * (n - start);
      crew.run([
        {
          kernel: "eliminate",
          units: Math.ceil(columns / BAND_WIDTH),
          cost,
          values: [address, stride, n, start],
        },
      ]);
      await checkpoint?.(1 - (1 - end / n) ** 3);
    }
    crew.check();
    kernels.substitute(address, stride, n, solution);
    const result = heap.numbers.slice(solution / 8, solution / 8 + unknowns);
    return result.every(Number.isFinite) ? result : undefined;
  } finally {
    heap.give(address);
  }
}
