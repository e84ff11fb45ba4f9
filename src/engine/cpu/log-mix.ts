// The nodes and weights for kernels/log-mix.ts.
import type { LogJob } from "../engine.js";
import { MIX_LENGTH, SCRATCH_POINTS } from "./layout.js";

/** The samples at all the nodes are held at once, in no more than this. */
const MOST_BYTES = 2 ** 29;
/** Mixing costs about half of what transforms do, so it pays from this many shifts a node. */
const LEAST_SHIFTS_A_NODE = 2;
const SHORTEST_SIZE = 2 ** 14;

export interface Mix {
  /** In steps of the grid. */
  readonly nodes: number[];
  /** Lagrange's basis at each shift, a row a shift, and a row of zeros. */
  readonly weights: Float64Array;
}

/** Gives nothing where a transform for each shift is the better way. */
export function planMix({ to, from, size, shifts, period }: LogJob): Mix | undefined {
  if (to.count > 1 || size < SHORTEST_SIZE) return undefined;
  const [least, most] = [Math.min(...shifts) / period, Math.max(...shifts) / period];
  const [middle, reach] = [(least + most) / 2, (most - least) / 2];
  // Over the shifts, no term turns by more than this angle either way. Chebyshev's nodes then err by 2 (turn / 2)^n / n!.
  const turn = (2 * Math.PI * reach * Math.max(from.length, to.length)) / size;
  let count = 0;
  for (let error = 2; error > 2 ** -54 || count % 2; ) error *= turn / 2 / ++count;
  const fits = count * 8 * size <= MOST_BYTES && (count + shifts.length + 1) * MIX_LENGTH <= 2 * SCRATCH_POINTS;
  if (!fits || reach === 0 || shifts.length < LEAST_SHIFTS_A_NODE * count) return undefined;

  const nodes = Array.from({ length: count }, (_, k) => middle + reach * Math.cos((Math.PI * (k + 0.5)) / count));
  const weights = new Float64Array((shifts.length + 1) * count);
  for (const [row, shift] of shifts.entries()) {
    const basis = nodes.map((node, k) =>
      nodes.reduce((product, other, j) => (j === k ? product : (product * (shift / period - other)) / (node - other)), 1),
    );
    // Their sum is 1 but for rounding, which would otherwise scale the constant term of every sample alike.
    const sum = basis.reduce((total, weight) => total + weight);
    weights.set(
      basis.map((weight) => weight / sum),
      row * count,
    );
  }
  return { nodes, weights };
}
