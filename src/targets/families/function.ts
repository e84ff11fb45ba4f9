// Any function, given as an expression or a callback, on [-1, 1] or on a union of intervals.
import { InputError } from "../../errors.js";
import type { Parity } from "../../types.js";
import { parseExpression } from "../expression.js";
import type { Common, Definition, Interval } from "../family.js";
import { fitPlan } from "../fit/index.js";
import type { RealFunction } from "../options.js";
import { commonParameters, PARITY, PART, quote } from "../parameters.js";
import { partOf } from "./smooth.js";

const MAX_INTERVALS = 32;

/** Without a scale to set the ceiling, a fit may rise this far above the function in its gaps. */
const FREE_HEADROOM = 1.25;

const SAMPLES = 2048;

function readFunction(value: unknown, parameter: string): RealFunction {
  if (typeof value === "function") return value as RealFunction;
  if (typeof value === "string" || typeof value === "number") return parseExpression(String(value), parameter);
  throw new InputError(`${parameter} must be an expression in x or a function, not ${quote(value)}.`, parameter);
}

/** Fills in a 0/0 at x = 0, as in sin(x)/x, from just beside it. */
function withLimitAtZero(f: RealFunction): RealFunction {
  return (x) => {
    const y = f(x);
    if (x !== 0 || !Number.isNaN(y)) return y;
    const [left, right] = [f(-1e-100), f(1e-100)];
    return Number.isNaN(left) ? right : (left + right) / 2;
  };
}

/** Sorts intervals, and joins those that meet. */
function union(intervals: Interval[]): Interval[] {
  const joined: [number, number][] = [];
  for (const [low, high] of [...intervals].sort((a, b) => a[0] - b[0])) {
    const last = joined[joined.length - 1];
    if (last && low <= last[1]) last[1] = Math.max(last[1], high);
    else joined.push([low, high]);
  }
  return joined;
}

function readIntervals(value: unknown): Interval[] {
  if (value === undefined) return [[-1, 1]];
  const refuse = (rule: string): never => {
    throw new InputError(`intervals must ${rule}.`, "intervals");
  };
  const ends: unknown[] =
    typeof value === "string"
      ? value
          .replaceAll("\u2212", "-")
          .split(/[\s,:;()[\]]+/)
          .filter((word) => word !== "")
          .map(Number)
      : Array.isArray(value)
        ? value.flat()
        : [];
  if (ends.length === 0 || ends.length % 2 === 1 || !ends.every(Number.isFinite)) {
    refuse('be pairs of numbers, such as "0:0.4, 0.6:1"');
  }
  if (ends.length > 2 * MAX_INTERVALS) refuse(`number at most ${MAX_INTERVALS}`);
  const intervals = Array.from({ length: ends.length / 2 }, (_, i) => ends.slice(2 * i, 2 * i + 2) as [number, number]);
  for (const [low, high] of intervals) {
    if (!(low >= -1 && low < high && high <= 1)) refuse(`run from low to high within [-1, 1], unlike ${low}:${high}`);
  }
  return union(intervals);
}

/** Intervals of |x|. */
const folded = (intervals: Interval[]): Interval[] =>
  union(intervals.map(([low, high]) => [Math.max(0, low, -high), Math.max(-low, high)]));

function covers(intervals: Interval[], x: number): boolean {
  for (const interval of intervals) if (x >= interval[0] && x <= interval[1]) return true;
  return false;
}

/** Wraps f so that, wherever it must hold, a value that fails `isValid` is refused. */
function guarded(
  f: RealFunction,
  where: Interval[],
  parameter: string,
  rule: string,
  isValid: (y: number) => boolean,
): RealFunction {
  return (x) => {
    const y = f(x);
    if (isValid(y) || !covers(where, x)) return y;
    throw new InputError(
      `${parameter} must be ${rule}, but is ${quote(y)} at x = ${x}. Leave that point out with intervals.`,
      parameter,
    );
  };
}

/** Closes in on the largest |f| of an interval, and refuses a value that keeps growing. */
function checkBounded(f: RealFunction, [low, high]: Interval): void {
  let [place, largest, earlier] = [low, 0, Infinity];
  for (let step = (high - low) / SAMPLES, reach = SAMPLES; step > 1e-15; step /= 8, reach = 8) {
    const centre = place;
    for (let j = -reach; j <= reach; j++) {
      const x = centre + j * step;
      const size = x >= low && x <= high ? Math.abs(f(x)) : 0;
      if (size > largest) [place, largest] = [x, size];
    }
    if (step > 1e-11) earlier = largest;
  }
  if (largest > 1.1 * earlier) {
    const x = Number(place.toFixed(9));
    throw new InputError(
      `expr must be finite, but has a pole at |x| = ${x}. Leave that point out with intervals.`,
      "expr",
    );
  }
}

/** Whether f is even, and whether it is odd, to within rounding, at the points x where `applies`. */
function symmetries(
  f: RealFunction,
  half: Interval[],
  applies: (x: number) => boolean,
): { even: boolean; odd: boolean } {
  let [size, evenPart, oddPart] = [0, 0, 0];
  for (const [low, high] of half) {
    for (let j = 0; j <= SAMPLES; j++) {
      // Uneven spacing keeps a periodic function from hiding between the samples.
      const x = Math.min(high, low + (high - low) * Math.sin((Math.PI * j) / (2 * SAMPLES)));
      if (!applies(x)) continue;
      const [right, left] = [f(x), f(-x)];
      size = Math.max(size, Math.abs(right));
      evenPart = Math.max(evenPart, Math.abs(right + left));
      oddPart = Math.max(oddPart, Math.abs(right - left));
    }
  }
  return { even: oddPart <= 1e-14 * size, odd: evenPart <= 1e-14 * size };
}

/** f on the folded intervals, with the parity that it has where the intervals meet their mirror image. */
function fold(f: RealFunction, domain: Interval[], asked: Parity | undefined): { f: RealFunction; parity: number } {
  const half = folded(domain);
  const allowed = symmetries(f, half, (x) => covers(domain, x) && covers(domain, -x));
  if (!allowed.even && !allowed.odd) {
    throw new InputError(
      "The function is neither even nor odd, and one phase sequence gives only those. " +
        "Ask for each part with part even and part odd, or restrict it with intervals such as 0:1.",
      "part",
    );
  }
  if (asked && !allowed[asked]) throw new InputError(`The function is not ${asked} on its intervals.`, "parity");
  const natural = (): boolean => {
    const { even, odd } = symmetries(f, half, () => true);
    return odd && !even;
  };
  const odd = asked ? asked === "odd" : !allowed.even || (allowed.odd && natural());
  const mirror = (x: number): number => (odd ? -f(-x) : f(-x));
  const isNegative = domain[domain.length - 1][1] <= 0;
  return {
    f: (x) => (!covers(domain, x) && (isNegative || covers(domain, -x)) ? mirror(x) : f(x)),
    parity: odd ? 1 : 0,
  };
}

interface Settings {
  expr: unknown;
  intervals?: unknown;
  weight?: unknown;
  part?: Parity;
  parity?: Parity;
}

export const custom: Definition = {
  name: "function",
  summary: "any function of x",
  formula: "expr, on [-1, 1] or on the given intervals",
  parameters: [
    { name: "expr", kind: "text", description: "a formula in x", required: true, example: "0.8*tanh(20*x)" },
    {
      name: "intervals",
      kind: "text",
      description: "where the function is matched, as low:high pairs; elsewhere the polynomial is only bounded",
      example: "0:0.4, 0.6:1",
    },
    {
      name: "weight",
      kind: "text",
      description: "a positive formula in x that multiplies the error",
      example: "1 + x^2",
    },
    PART,
    PARITY,
    ...commonParameters(1e-10, { scale: 1 }),
  ],
  plan(settings: Common & Settings) {
    const { part, parity, scale } = settings;
    if (part && parity) throw new InputError("Give part or parity, not both.", "parity");
    const domain = readIntervals(settings.intervals);
    const intervals = folded(domain);
    const bothSides = [...intervals, ...intervals.map(([low, high]): Interval => [-high, -low])];
    const isModest = (y: number): boolean => Number.isFinite(y) && Math.abs(y) < 1e150;
    const f = guarded(
      withLimitAtZero(readFunction(settings.expr, "expr")),
      part ? bothSides : domain,
      "expr",
      "finite",
      isModest,
    );
    const shape = part ? partOf(f, part) : fold(f, domain, parity);
    for (const interval of intervals) checkBounded(shape.f, interval);
    let weight: RealFunction | undefined;
    if (settings.weight !== undefined) {
      const given = guarded(
        readFunction(settings.weight, "weight"),
        domain,
        "weight",
        "positive",
        (y) => isModest(y) && y > 0,
      );
      weight = (x) => Math.max(covers(domain, x) ? given(x) : 0, covers(domain, -x) ? given(-x) : 0);
    }
    const headroom = scale === undefined ? FREE_HEADROOM : undefined;
    return fitPlan({ ...shape, intervals, weight, headroom, driver: "intervals" }, settings);
  },
};
