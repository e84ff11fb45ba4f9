// The layers beneath `solve`, for callers' own sequences: the transform, its inverse, and completion.
// Inside, a pair holds the polynomial a*; callers see the papers' a, whose powers end at 0.
import { Control } from "../control.js";
import { type Context, isOnHost, onHost, upload, withSpace } from "../engine/context.js";
import type { Values } from "../engine/engine.js";
import type { Workspace } from "../engine/rows.js";
import type { Scheduler } from "../engine/scheduler.js";
import { addMultiple, longest, pack, reflected, scaled, subarray, toComplex } from "../engine/values.js";
import { InputError, ToleranceError } from "../errors.js";
import { complete as completeOnEngine } from "../nlft/complete.js";
import { measureDefect, subtractSquare } from "../nlft/defect.js";
import { forward, layersOfSequence } from "../nlft/forward.js";
import { inverseNlfft } from "../nlft/inverse-nlfft.js";
import type { Pair } from "../nlft/pair.js";
import { coherentRounding } from "../nlft/rounding.js";
import { supBound } from "../nlft/sup-bound.js";
import { readComplex, readInteger } from "../parameters/numbers.js";
import { layerDistance } from "../qsp/angles.js";
import { type Bounded, requireBounded } from "../qsp/bounded.js";
import { noiseTolerance } from "../qsp/noise.js";
import { defaultTolerance } from "../qsp/options.js";
import { confirm, spotCheck } from "../qsp/spot-check.js";
import type { ControlOptions, NlftPair, Series, SeriesInput } from "../types.js";

export type CheckedOptions = ControlOptions & { tolerance?: number };

function readSeries(input: SeriesInput, name: string): { values: Values; lowestPower: number } {
  const { coefficients = input, lowestPower = 0 } = Object(input) as Partial<Series>;
  return { values: readComplex(coefficients, name), lowestPower: readInteger(lowestPower, "lowestPower") };
}

function publish({ a, b }: Pair<Values>, lowestPower: number): NlftPair {
  return {
    a: { coefficients: toComplex(reflected(a)), lowestPower: 1 - a.re.length },
    b: { coefficients: toComplex(b), lowestPower },
  };
}

function run<T>(
  scheduler: Scheduler,
  length: number,
  options: ControlOptions,
  work: (context: Context) => Promise<T>,
): Promise<T> {
  return scheduler.run({ length, count: 1, autoOnHost: true }, new Control(options), work);
}

function multiplyOut(context: Context, gamma: Values): Promise<Pair<Values>> {
  context.control.begin("multiplying");
  const layers = layersOfSequence(gamma);
  return withSpace(context, gamma, 1, async (space) => {
    const product = await forward(context, space, [layers]);
    const [a, b, squaredNorm] = await context.engine.read(product.a, product.b, product.squaredNorm);
    const factor = 1 / Math.sqrt(squaredNorm.re[0]);
    const pair = { a: scaled(a, factor), b: scaled(b, factor) };
    const [seen] = isOnHost(context) ? [] : await spotCheck(context, "gqsp", [{ layers, b: pair.b }]);
    confirm(context, seen, 4 * product.rounding + coherentRounding(context, layers), gamma.re.length);
    return pair;
  });
}

/** Both of one length and field. */
function uploadPair<T>(
  context: Context,
  pair: Pair<Values>,
  work: (pair: Pair, space: Workspace) => Promise<T>,
): Promise<T> {
  const length = longest([pair.a, pair.b]);
  const both = pack([pair.a, pair.b], length);
  return withSpace(context, both, 1, (space) =>
    work({ a: upload(space, subarray(both, 0, length)), b: upload(space, subarray(both, length, 2 * length)) }, space),
  );
}

/** The largest value of ||a|^2 + |b|^2 - 1|, estimated on the host. */
function defectOf(context: Context, pair: Pair<Values>): Promise<number> {
  const host = onHost(context);
  return uploadPair(host, pair, async ({ a, b }, space) => {
    const g = space.rows(a.length);
    await subtractSquare(host, g, undefined, b);
    return (await measureDefect(host, g, a))[0];
  });
}

export function nlft(scheduler: Scheduler, sequence: SeriesInput, options: ControlOptions): Promise<NlftPair> {
  const { values: gamma, lowestPower } = readSeries(sequence, "sequence");
  return run(scheduler, gamma.re.length, options, async (context) =>
    publish(await multiplyOut(context, gamma), lowestPower),
  );
}

/** Layers are more sensitive than the pair, by up to 1 / |a|, even where a* is outer. */
const LAYER_SLACK = 100;

function invert(context: Context, pair: Pair<Values>): Promise<Values> {
  context.control.begin("inverting");
  return uploadPair(context, pair, async (rows, space) => {
    const layers = space.rows(pair.b.re.length);
    await inverseNlfft(context, rows, layers);
    return (await context.engine.read(layers))[0];
  });
}

/**
 * The sequence is checked twice on the host. Its transform must give the pair back; and since far different sequences
 * can do that when a* is not outer, stripping from the other end must find the same one.
 */
export function inverseNlft(
  scheduler: Scheduler,
  input: { a: SeriesInput; b: SeriesInput },
  options: CheckedOptions,
): Promise<Series & { error: number }> {
  const [a, b] = [readSeries(input?.a, "a"), readSeries(input?.b, "b")];
  const highest = a.lowestPower + a.values.re.length - 1;
  if (highest !== 0) {
    throw new InputError(
      `The powers of a must end at 0, not at ${highest}: give it as { coefficients, lowestPower: ${a.lowestPower - highest} }.`,
      "a",
    );
  }
  const pair = { a: reflected(a.values), b: b.values };
  const { length } = b.values.re;
  const tolerance = options.tolerance ?? defaultTolerance(length);
  if (!(pair.a.re[0] > 0 && Math.abs(pair.a.im?.[0] ?? 0) <= tolerance)) {
    throw new InputError("The constant term of a must be real and positive.", "a");
  }

  return run(scheduler, length, options, async (context) => {
    const defect = await defectOf(context, pair);
    if (!(defect <= 8 * tolerance)) {
      throw new InputError(`The pair is not unitary: |a|^2 + |b|^2 is off 1 by about ${defect.toExponential(1)}.`);
    }
    const gamma = await invert(context, pair);
    const host = onHost(context);
    const again = await multiplyOut(host, gamma);
    const error = Math.max(
      await supBound(host, addMultiple(pair.a, -1, again.a)),
      await supBound(host, addMultiple(pair.b, -1, again.b)),
    );
    const doubt = layerDistance(gamma, reflected(await invert(host, { a: pair.a, b: reflected(pair.b) })));
    if (error <= tolerance && doubt <= LAYER_SLACK * tolerance) {
      return { coefficients: toComplex(gamma), lowestPower: b.lowestPower, error };
    }
    const fault =
      error <= tolerance
        ? `is uncertain by ${doubt.toExponential(1)}`
        : `gives the pair back only to ${error.toExponential(1)}`;
    throw new ToleranceError(
      `The sequence found ${fault}, and the tolerance is ${tolerance}. ` +
        "Inversion is unstable unless a* is outer, with no zero in the unit disc; complete(b) gives the outer one.",
    );
  });
}

export function complete(
  scheduler: Scheduler,
  polynomial: SeriesInput,
  options: CheckedOptions,
): Promise<NlftPair & { defect: number }> {
  const { values: b, lowestPower } = readSeries(polynomial, "b");
  const degree = b.re.length - 1;
  const tolerance = options.tolerance ?? defaultTolerance(degree);
  // An excess shows twice over in the defect, so a tolerance for angles says nothing of it.
  const allowed = noiseTolerance(degree);
  const problem: Bounded = { kind: "gqsp", degree, b, factor: 1, stray: 0, noiseTolerance: allowed, warnings: [] };
  return run(scheduler, b.re.length, options, async (context) => {
    const [a] = await withSpace(context, b, 1, async (space) => {
      const findPeak = (): Promise<number> => requireBounded(problem, context.control);
      // The distance that completion keeps from 1 shows twice over in the defect.
      const { pair } = await completeOnEngine(context, space, upload(space, b), tolerance / 2, findPeak);
      return context.engine.read(pair.a);
    });
    const defect = await defectOf(context, { a, b });
    if (defect <= tolerance) return { ...publish({ a, b }, lowestPower), defect };
    throw new ToleranceError(`The defect is ${defect.toExponential(1)}, and the tolerance is ${tolerance}.`);
  });
}
