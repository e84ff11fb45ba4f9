// The function that a target was built for, and a polynomial's error against it, as curves.
import { InputError } from "../../errors.js";
import type { TrueFunction, Yardstick } from "../../targets/family.js";
import { prepare } from "../../targets/prepare.js";
import type { Origin } from "../../types.js";
import { functionTrace, modulus, type Sampled, type Trace } from "./traces.js";

export interface NamedFunction extends TrueFunction {
  /** What multiplies the error at x. */
  weight: ((x: number) => number) | undefined;
  /** The weight is that of a relative error against 1/x. */
  isRelative: boolean;
  /** Places that a scan might miss, such as cusps. */
  landmarks: number[];
}

/** Takes x, and the polynomial's value there. */
type Reading = (x: number, re: number, im: number) => number;

/** How the family measures its error, in terms of x on all of [-1, 1]. */
function measureOf(yardstick: Yardstick | undefined): Omit<NamedFunction, keyof TrueFunction> {
  if (!yardstick || "series" in yardstick) return { weight: undefined, isRelative: false, landmarks: [] };
  if ("circle" in yardstick) {
    const { weight, landmarks = [] } = yardstick.circle;
    return {
      weight: weight && ((x) => weight(Math.sqrt((1 + x) / 2))),
      isRelative: false,
      landmarks: landmarks.map((y) => 2 * y * y - 1),
    };
  }
  const [right, left] = "half" in yardstick ? [yardstick.half, yardstick.half] : [yardstick.right, yardstick.left];
  // The function is drawn on the mirror image of its intervals too, with the weight of the side that was given.
  const weight = (x: number): number => {
    const size = Math.abs(x);
    const sides = x < 0 ? [left, right] : [right, left];
    const side = sides.find(({ intervals }) => intervals.some((each) => size >= each[0] && size <= each[1]));
    return side?.weight?.(size) ?? Number.NaN;
  };
  return {
    weight: right.timesX ? Math.abs : right.weight && weight,
    isRelative: right.timesX === true,
    landmarks: (right.landmarks ?? []).flatMap((x) => [x, -x]),
  };
}

export function functionOf({ family, parameters }: Origin): NamedFunction | undefined {
  if (family === undefined || parameters === undefined) return undefined;
  try {
    const { truth, yardstick } = prepare(family, parameters).plan;
    return truth && { ...truth, ...measureOf(yardstick) };
  } catch (error) {
    // A file from a later release may name what this one lacks. The rest can still be drawn.
    if (error instanceof InputError) return undefined;
    throw error;
  }
}

/** The scaled function, and the error against it of the polynomial called `name`. On the axis t, x is cos t. */
export function againstFunction(
  name: string,
  polynomial: Sampled,
  axis: "x" | "t",
  { f, im = () => 0, intervals, weight, isRelative, landmarks }: NamedFunction,
  scale: number,
): { target: Trace[]; functionError: Trace } {
  const spans = intervals.map(([low, high]) => (axis === "x" ? [low, high] : [Math.acos(high), Math.acos(low)]));
  const marks = [...intervals.flat(), ...landmarks].flatMap((x) => (axis === "x" ? x : [Math.acos(x), -Math.acos(x)]));
  const trace = (label: string, read: Reading): Trace => {
    const onDomain = (real: number, imaginary: number, place: number): number => {
      const along = axis === "x" ? place : Math.abs(place);
      for (let k = 0; k < spans.length; k++) {
        if (along < spans[k][0] || along > spans[k][1]) continue;
        const x = axis === "x" ? place : Math.max(intervals[k][0], Math.min(intervals[k][1], Math.cos(place)));
        return read(x, real, imaginary);
      }
      return Number.NaN;
    };
    return functionTrace(label, polynomial, onDomain, marks);
  };
  const [times, unscaled] = scale === 1 ? ["", name] : ["scale × ", `${name} / scale`];
  const errorLabel = isRelative ? `|x ${unscaled} - 1|` : `${weight ? "weight × " : ""}|${unscaled} - function|`;
  const real: Reading = (x) => scale * f(x);
  return {
    target:
      axis === "x"
        ? [trace(`${times}function`, real)]
        : [trace(`${times}Re function`, real), trace(`${times}Im function`, (x) => scale * im(x))],
    functionError: trace(
      errorLabel,
      (x, re, imaginary) => (weight ? weight(x) : 1) * modulus(re / scale - f(x), imaginary / scale - im(x)),
    ),
  };
}
