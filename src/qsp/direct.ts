// The direct methods: complete, then invert the nonlinear Fourier transform.
import { type Context, isOnHost, pause, withSpace } from "../engine/context.js";
import type { Rows, Values } from "../engine/engine.js";
import { withScratch } from "../engine/rows.js";
import { type Completion, complete } from "../nlft/complete.js";
import { halfCholesky } from "../nlft/half-cholesky.js";
import { inverseNlfft } from "../nlft/inverse-nlfft.js";
import { inverseSplit } from "../nlft/inverse-split.js";
import { stripLayers } from "../nlft/layer-stripping.js";
import { NEAR_ONE, type Needs } from "../nlft/lean-weiss.js";
import type { Pair } from "../nlft/pair.js";
import { riemannHilbert } from "../nlft/riemann-hilbert.js";
import { layersNeeded } from "./angles.js";
import { type Bounded, requireBounded } from "./bounded.js";
import { halfLength, invertHalves, type KnownDistance, SHORTEST_IN_HALVES } from "./halves.js";
import { writeTargets } from "./problem.js";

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
  readonly known?: KnownDistance | undefined;
}

/** Gives the layers of a completed pair. */
export type Inversion = (
  pair: Pair,
  completion: Omit<Completion, "pair">,
) => Promise<Pick<Sequence, "gamma" | "known">>;

/** Completes the problem and inverts the pair. `needs` is as for `weiss`. */
export function findLayers(
  context: Context,
  problem: Bounded,
  invert: Inversion,
  tolerance: number,
  needs?: Needs,
): Promise<Sequence> {
  return withSpace(context, problem.b, 1, async (space) => {
    const findPeak = (): Promise<number> => requireBounded(problem, context.control);
    const b = space.dirtyRows(problem.b.re.length);
    await pause(context);
    writeTargets(context.engine, b, problem.kind, [problem.b]);
    const { pair, ...completion } = await complete(context, space, b, tolerance, findPeak, needs);
    context.control.begin("inverting");
    const layers = await invert(pair, completion);
    await context.control.checkpoint(1);
    return { ...layers, ...completion };
  });
}

/** Reads the first `count` layers that `inverse` finds. */
export function readLayers(context: Context, inverse: Inverse, pair: Pair, count: number): Promise<{ gamma: Values }> {
  return withScratch(context.engine, pair.b, async (space) => {
    const rows = space.dirtyRows(count);
    await inverse(context, pair, rows);
    return { gamma: (await context.engine.read(rows))[0] };
  });
}

/**
 * The layers that determine the maximal solution: for QSP, the first half. With `measuring`, their distance from the
 * problem comes too, where that is cheap. `thorough` takes no shortcut: it measures the completion, and
 * inverts in one piece.
 *
 * Very near 1, rounding moves the layers far, in directions that hardly change the response. Half of such a move,
 * mirrored, does change it. The mean of the whole list and its reverse does not, since both have one response. That
 * takes a pair as nearly unitary as Wilson's completion leaves it.
 */
export async function findSequence(
  context: Context,
  problem: Bounded,
  methodAfter: (completion: Completion["method"]) => DirectMethod,
  tolerance: number,
  { measuring, thorough }: { measuring: boolean; thorough: boolean },
): Promise<Sequence> {
  const { degree } = problem;
  const needed = layersNeeded(problem);
  const inHalves = !thorough && methodAfter("weiss") === "nlfft" && isOnHost(context) && degree >= SHORTEST_IN_HALVES;
  const invert: Inversion = (pair, { method: completion, headroom }) => {
    // Near 1, the halves of GQSP would each move the layers their own way. The completion is then a whole one.
    const delicate = problem.kind === "gqsp" && pair.a.length > degree && !(headroom > NEAR_ONE / 2);
    if (completion === "weiss" && inHalves && !delicate) return invertHalves(context, problem, pair, measuring);
    return readLayers(context, INVERSES[methodAfter(completion)], pair, completion === "wilson" ? degree + 1 : needed);
  };
  const needs = { length: inHalves ? halfLength(degree) : needed, palindromic: problem.kind === "qsp" };
  const found = await findLayers(context, problem, invert, tolerance, thorough ? undefined : needs);
  const all = found.gamma.re;
  if (all.length === needed) return found;
  return { ...found, gamma: { re: all.subarray(0, needed).map((layer, k) => (layer + all[degree - k]) / 2) } };
}
