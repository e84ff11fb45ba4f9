// A few phases without the rest, each from its own Riemann-Hilbert system.
import { Control } from "../control.js";
import { type Context, onHost } from "../engine/context.js";
import type { Values } from "../engine/engine.js";
import type { Scheduler } from "../engine/scheduler.js";
import { reflected } from "../engine/values.js";
import { InputError, ToleranceError } from "../errors.js";
import { riemannHilbert } from "../nlft/riemann-hilbert.js";
import type { ControlOptions, GqspAngles, Polynomial } from "../types.js";
import { arctangents, polarAngles } from "./angles.js";
import { findLayers, type Inverse, type Sequence } from "./direct.js";
import { readReal } from "./input.js";
import { defaultTolerance } from "./options.js";
import { readProblem } from "./problem.js";

export interface ChosenPhases<P = Float64Array | GqspAngles> {
  /** In the `wx-im` or `gqsp` convention, in the order asked for. */
  phases: P;
  /** The larger of the completion's defect and the disagreement between two separate computations of each angle. */
  discrepancy: number;
}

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
  const problem = await readProblem(polynomial, 1, control);
  const { degree, kind } = problem;
  const bad = wanted.find((index) => !Number.isInteger(index) || index < 0 || index > degree);
  if (bad !== undefined) throw new InputError(`There is no phase ${bad}: they are numbered 0 to ${degree}.`, "indices");
  const tolerance = options.tolerance ?? defaultTolerance(degree);

  const find = (context: Context, b: Values, at: Float64Array): Promise<Sequence> => {
    const inverse: Inverse = (inner, pair, gamma) => riemannHilbert(inner, pair, gamma, at);
    return findLayers(context, { ...problem, b }, inverse, () => at.length, tolerance);
  };
  return scheduler.run({ length: degree + 1, count: 1, hostOnly: true }, control, async (placement) => {
    const { gamma, defect } = await find(placement, problem.b, wanted);
    const fromRight = wanted.map((index) => degree - index).reverse();
    const check = reflected((await find(onHost(placement), reflected(problem.b), fromRight)).gamma);
    const discrepancy = gamma.re.reduce((worst, re, k) => {
      const im = gamma.im?.[k] ?? 0;
      return Math.max(worst, Math.hypot(re - check.re[k], im - (check.im?.[k] ?? 0)) / (1 + re * re + im * im));
    }, defect);
    if (discrepancy <= tolerance)
      return { phases: kind === "qsp" ? arctangents(gamma.re) : polarAngles(gamma), discrepancy };
    throw new ToleranceError(
      `These phases are good only to ${discrepancy.toExponential(1)}, and the tolerance is ${tolerance}. Use solve.`,
    );
  });
}
