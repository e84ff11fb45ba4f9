// The nodes and weights for kernels/log-mix.ts.
import type { LogJob } from "../engine.js";
import { MIX_LENGTH, SCRATCH_POINTS } from "./layout.js";

/** The samples at all the nodes are held at once, in no more than this. */
const MOST_BYTES = 2 ** 29;
/** Mixing costs about a third of what transforms do, so it pays from this many shifts a node. */
const LEAST_SHIFTS_A_NODE = 1.5;
const SHORTEST_SIZE = 2 ** 14;

export interface Mix {
  /** In steps of the grid. */
  readonly nodes: number[];
  /** The even and the odd part of Lagrange's basis, laid out as the kernel says. */
  readonly weights: Float64Array;
}

/** Gives nothing where a transform for each shift is the better way. */
export function planMix({ to, from, size, shifts, period }: LogJob): Mix | undefined {
  if (to.count > 1 || size < SHORTEST_SIZE) return undefined;
  const last = shifts.length - 1;
  if (last % 2 === 0 || shifts.some((shift, k) => shift + shifts[last - k] !== shifts[0] + shifts[last]))
    return undefined;
  const [least, most] = [Math.min(...shifts) / period, Math.max(...shifts) / period];
  const [middle, reach] = [(least + most) / 2, (most - least) / 2];
  // Over the shifts, no term turns by more than this angle either way. Chebyshev's nodes then err by 2 (turn / 2)^n / n!.
  const turn = (2 * Math.PI * reach * Math.max(from.length, to.length)) / size;
  let count = 0;
  for (let error = 2; error > 2 ** -54 || count % 2; ) error *= turn / 2 / ++count;
  const fits = count * 8 * size <= MOST_BYTES && (count + shifts.length + 3) * MIX_LENGTH <= 2 * SCRATCH_POINTS;
  if (!fits || reach === 0 || shifts.length < LEAST_SHIFTS_A_NODE * count) return undefined;

  const nodes = Array.from({ length: count }, (_, k) => middle + reach * Math.cos((Math.PI * (k + 0.5)) / count));
  const [rows, columns] = [shifts.length / 2, count / 2].map((pairs) => pairs + (pairs % 2));
  const weights = new Float64Array(2 * rows * columns);
  for (let row = 0; 2 * row < shifts.length; row++) {
    const at = shifts[row] / period;
    const basis = nodes.map((node, k) =>
      nodes.reduce((product, other, j) => (j === k ? product : (product * (at - other)) / (node - other)), 1),
    );
    // Their sum is 1 but for rounding, which would otherwise scale the constant term of every sample alike.
    const sum = basis.reduce((total, weight) => total + weight);
    for (let k = 0; 2 * k < count; k++) {
      weights[row * columns + k] = (basis[k] + basis[count - 1 - k]) / (2 * sum);
      weights[(rows + row) * columns + k] = (basis[k] - basis[count - 1 - k]) / (2 * sum);
    }
  }
  return { nodes, weights };
}
