// The direct methods: complete, then invert the nonlinear Fourier transform.
import { type Context, withSpace } from "../engine/context.js";
import type { Rows, Values } from "../engine/engine.js";
import { type Completion, complete } from "../nlft/complete.js";
import { halfCholesky } from "../nlft/half-cholesky.js";
import { inverseNlfft } from "../nlft/inverse-nlfft.js";
import { inverseSplit } from "../nlft/inverse-split.js";
import { stripLayers } from "../nlft/layer-stripping.js";
import type { Pair } from "../nlft/pair.js";
import { riemannHilbert } from "../nlft/riemann-hilbert.js";
import { type Bounded, requireBounded } from "./bounded.js";

/** Finds `gamma.length` layers of a pair, which it may overwrite. */
export type Inverse = (context: Context, pair: Pair, gamma: Rows) => Promise<void>;

export const INVERSES = {
  nlfft: inverseNlfft,
  "nlfft-split": inverseSplit,
  "layer-stripping": stripLayers,
  "half-cholesky": halfCholesky,
  "riemann-hilbert": riemannHilbert,
} satisfies Record<string, Inverse>;

export type DirectMethod = keyof typeof INVERSES;

export interface Sequence extends Omit<Completion, "pair"> {
  readonly gamma: Values;
}

/** `count` layers of the maximal solution, as `inverse` picks them. */
export function findSequence(
  context: Context,
  problem: Bounded,
  inverse: Inverse,
  count: number,
  tolerance: number,
): Promise<Sequence> {
  return withSpace(context, problem.b, 1, async (space) => {
    const findPeak = (): Promise<number> => requireBounded(problem, context.control);
    const { pair, ...completion } = await complete(context, space, problem.b, tolerance, findPeak);
    context.control.begin("inverting");
    const rows = space.rows(count);
    await inverse(context, pair, rows);
    const [gamma] = await context.engine.read(rows);
    return { gamma, ...completion };
  });
}
