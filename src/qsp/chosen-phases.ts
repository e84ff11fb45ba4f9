// A few phases without the rest, each from its own Riemann-Hilbert system.
import { Control } from "../control.js";
import { type Context, onHost } from "../engine/context.js";
import type { Values } from "../engine/engine.js";
import type { Scheduler } from "../engine/scheduler.js";
import { reflected } from "../engine/values.js";
import { InputError, ToleranceError } from "../errors.js";
import { MAX_DEGREE } from "../limits.js";
import { defectGoal } from "../nlft/complete.js";
import { riemannHilbert } from "../nlft/riemann-hilbert.js";
import { readReal } from "../parameters/numbers.js";
import type { ControlOptions, GqspAngles, Polynomial } from "../types.js";
import { arctangents, layerDistance, polarAngles } from "./angles.js";
import { findLayers, type Inverse, readLayers, type Sequence } from "./direct.js";
import { defaultTolerance } from "./options.js";
import { readProblem } from "./problem.js";

export interface ChosenPhases<P = Float64Array | GqspAngles> {
  /** In the `wx-im` or `gqsp` convention, in the order asked for. */
  phases: P;
  degree: number;
  /** The phases are those of `scale` times the function asked for. */
  scale: number;
  /** An estimate of how far any of them is from its exact value. */
  discrepancy: number;
}

/** A defect moves the layers by itself over the root of the distance from 1, so completion goes as far as it can. */
const COMPLETION_TOLERANCE = 1e-14;

/**
 * A part of a list has no response to verify. Instead each layer is found twice: from the left end, and on the host
 * from the right end, as a layer of the reflected polynomial.
 */
export async function phasesAt(
  scheduler: Scheduler,
  polynomial: Polynomial,
  indices: ArrayLike<number>,
  options: ControlOptions & { tolerance?: number },
): Promise<ChosenPhases> {
  const control = new Control(options);
  const wanted = readReal(indices, "indices");
  const problem = await readProblem(polynomial, 1, control, { limit: MAX_DEGREE });
  const { degree, kind, scale } = problem;
  if (problem.closedForm) throw new InputError("This target already has all its phases, in its field closedForm.");
  const bad = wanted.find((index) => !Number.isInteger(index) || index < 0 || index > degree);
  if (bad !== undefined) throw new InputError(`There is no phase ${bad}: they are numbered 0 to ${degree}.`, "indices");
  const tolerance = options.tolerance ?? defaultTolerance(degree);

  const find = (context: Context, b: Values, at: Float64Array): Promise<Sequence> => {
    const inverse: Inverse = (inner, pair, gamma) => riemannHilbert(inner, pair, gamma, at);
    return findLayers(
      context,
      { ...problem, b },
      (pair) => readLayers(context, inverse, pair, at.length),
      COMPLETION_TOLERANCE,
    );
  };
  return scheduler.run({ length: degree + 1, count: 1, autoOnHost: true }, control, async (placement) => {
    const { gamma, defect, headroom } = await find(placement, problem.b, wanted);
    const fromRight = wanted.map((index) => degree - index).reverse();
    const check = reflected((await find(onHost(placement), reflected(problem.b), fromRight)).gamma);
    const inward = defectGoal(COMPLETION_TOLERANCE);
    const discrepancy = layerDistance(gamma, check) + (2 * (defect + inward)) / Math.sqrt(Math.max(headroom, inward));
    const phases = kind === "qsp" ? arctangents(gamma.re) : await polarAngles(gamma, control);
    if (discrepancy <= tolerance) return { phases, degree, scale, discrepancy };
    throw new ToleranceError(
      `These phases are good only to ${discrepancy.toExponential(1)}, and the tolerance is ${tolerance}. Use solve.`,
    );
  });
}
