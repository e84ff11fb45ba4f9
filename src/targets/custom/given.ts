// A function or a weight as the user gave it, a formula or a callback: checked wherever it is used, and surveyed.
import { InputError } from "../../errors.js";
import { argumentsOf, compile } from "../../parameters/formula/compile.js";
import { parseFormula } from "../../parameters/formula/parse.js";
import { point, quote, roundDown } from "../../parameters/wording.js";
import type { Common, Interval } from "../family.js";
import type { RealFunction } from "../options.js";
import { covers, readIntervals, reflected, splitAtZero, textWithout, union } from "./domain.js";
import { floatStep } from "./features.js";
import { type Region, type Survey, survey } from "./survey.js";
import { gridOn, type Zero, zerosOf } from "./zeros.js";

type Value = number | readonly [re: number, im: number];

interface Given {
  value: (x: number) => Value;
  zeros: Zero[];
}

function read(given: unknown, parameter: string, domain: readonly Interval[]): Given {
  if (typeof given === "function") return { value: given as Given["value"], zeros: [] };
  if (typeof given !== "string" && typeof given !== "number") {
    throw new InputError(`${parameter} must be an expression in x or a function, not ${quote(given)}.`, parameter);
  }
  const formula = parseFormula(String(given), parameter);
  return { value: compile(formula), zeros: zerosOf(argumentsOf(formula), splitAtZero(domain)) };
}

const isPair = (value: Value): value is readonly [number, number] => Array.isArray(value) && value.length === 2;
const realPart = (value: Value): number => (isPair(value) ? value[0] : value);
const imaginaryPart = (value: Value): number => (isPair(value) ? value[1] : 0);

/** Fills in a 0/0, as in sin(x)/x, from just beside it. */
function withLimits(f: RealFunction): RealFunction {
  return (x) => {
    const y = f(x);
    if (!Number.isNaN(y)) return y;
    const step = x === 0 ? 1e-100 : 2 * floatStep(x);
    if (Math.abs(x) === 1) {
      // With one side only, a pole shows by its growth.
      const [near, far] = [f(x - x * step), f(x - 1024 * x * step)];
      return Math.abs(near) <= 1.1 * Math.abs(far) ? near : y;
    }
    const [left, right] = [f(Math.max(-1, x - step)), f(Math.min(1, x + step))];
    return x === 0 && Number.isNaN(left) ? right : (left + right) / 2;
  };
}

const isModest = (y: number): boolean => Number.isFinite(y) && Math.abs(y) < 1e150;

function poleError(poles: number[], parameter: string, { place, without }: Region, f?: RealFunction): InputError {
  const advice = without(
    poles.map((x) => [x, x]),
    f,
  );
  return new InputError(`${parameter} must be finite, but has a pole at ${place(poles[0])}. ${advice}`, parameter);
}

/** Wraps f so that, wherever it must hold, a value that fails `isValid` is refused. */
function guarded(
  f: RealFunction,
  region: Region,
  parameter: string,
  rule: string,
  isValid: (y: number) => boolean,
  modulus?: RealFunction,
): RealFunction {
  const { domain } = region;
  return (x) => {
    const y = f(x);
    if (isValid(y) || !covers(domain, x)) return y;
    const samples = splitAtZero(domain).flatMap((interval) => [...gridOn(interval, 1024)]);
    const failing = [x, -x, ...samples].filter((at) => covers(domain, at) && !isValid(f(at)));
    const isAlone = [x - 1e-6, x + 1e-6].some((at) => covers(domain, at) && isValid(f(at)));
    if (Math.abs(y) === Infinity && isAlone) throw poleError(failing, parameter, region, modulus);
    const advice = region.without(
      failing.map((at) => [at, at]),
      modulus,
    );
    throw new InputError(`${parameter} must be ${rule}, but is ${quote(y)} at x = ${point(x)}. ${advice}`, parameter);
  };
}

/** The real values of something that may also return pairs. */
function realOnly({ value }: Given, { domain }: Region, refusal: (found: string) => InputError): RealFunction {
  return (x) => {
    const y = value(x);
    if (!isPair(y)) return y;
    if (!(Math.abs(y[1]) > 0)) return y[0];
    if (!covers(domain, x)) return Number.NaN;
    throw refusal(
      `${point(y[0])} ${y[1] < 0 ? "-" : "+"} ${Number(Math.abs(y[1]).toPrecision(6))}i at x = ${point(x)}`,
    );
  };
}

/** The real part of the function, and its imaginary part if it may have one and does. */
export function readFunction(expr: unknown, region: Region, mayBeComplex: boolean): Survey[] {
  const given = read(expr, "expr", region.domain);
  const complexValues = (found: string): InputError =>
    new InputError(
      `The function has complex values, such as ${found}, and real QSP gives only real ones. Use --gqsp.`,
      "gqsp",
    );
  let last = { x: Number.NaN, value: 0 as Value };
  const remembered = (x: number): Value => {
    if (x !== last.x) last = { x, value: given.value(x) };
    return last.value;
  };
  const modulus = (x: number): number => Math.hypot(...[given.value(x)].flat());
  const surveys = (mayBeComplex ? [realPart, imaginaryPart] : [realPart]).map((partOf) => {
    const raw = mayBeComplex ? (x: number) => partOf(remembered(x)) : realOnly(given, region, complexValues);
    const f = guarded(withLimits(raw), region, "expr", "finite", isModest, modulus);
    return survey(f, region, given.zeros, partOf, (x) => Number.isNaN(raw(x)));
  });
  const poles = surveys.flatMap((each) => each.poles);
  if (poles.length > 0) throw poleError(poles, "expr", region, modulus);
  return surveys.filter(({ f, size, landmarks }, k) => k === 0 || size > 0 || landmarks.some((x) => f(x) !== 0));
}

export function readWeight(weight: unknown, region: Region): Survey {
  const given = read(weight, "weight", region.domain);
  const raw = realOnly(
    given,
    region,
    (found) => new InputError(`weight must be real, but is ${found}. Take its abs().`, "weight"),
  );
  const checked = (f: RealFunction): RealFunction =>
    guarded(f, region, "weight", "positive", (y) => isModest(y) && y > 0);
  for (const interval of splitAtZero(region.domain)) gridOn(interval, 1024).forEach(checked(raw));
  const found = survey(raw, region, given.zeros, realPart, () => false);
  // No error peaks where the weight touches 0, and a fit could not divide by it there.
  const counts = (x: number): boolean => found.f(x) > 1e-9 * found.size;
  return {
    ...found,
    f: checked((x) => (found.f(x) > 0 ? found.f(x) : raw(x))),
    landmarks: found.landmarks.filter(counts),
    doubts: found.doubts.filter(({ x }) => counts(x)),
  };
}

/** With a `part`, the function is evaluated on the mirror image of the intervals too. */
export function regionOf(
  intervals: readonly Interval[],
  { part, gqsp, epsilon = 0, scale = 0, peak = 1 }: Partial<Common> & { part?: unknown; gqsp?: boolean },
): Region {
  const andMirrored = (list: readonly Interval[]): Interval[] => union(part ? [...list, ...reflected(list)] : list);
  return {
    domain: andMirrored(intervals),
    negligible: Math.max(epsilon / 10, 1e-14),
    limit: peak / scale,
    place: (x) => (gqsp ? `x = ${point(x)}` : `|x| = ${point(Math.abs(x))}`),
    without(stretches, f) {
      const text = textWithout(intervals, andMirrored(stretches));
      if (!text) return "There are too many such points to leave out.";
      const tops = andMirrored(readIntervals(text)).map((interval) =>
        Math.max(...gridOn(interval, 1024).map((x) => f?.(x) || 0)),
      );
      const fitting = peak / Math.max(...tops);
      return `Use --intervals ${text}${scale > fitting ? ` --scale ${roundDown(0.9 * fitting, 2)}` : ""} to leave that out.`;
    },
  };
}
