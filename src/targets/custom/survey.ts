// All that is known of a user's function before it is fitted: its landmarks, its poles, and the bottoms of its cusps.
import type { Interval } from "../family.js";
import type { RealFunction } from "../options.js";
import { covers, splitAtZero } from "./domain.js";
import { BLUR, type Doubt, floatStep, prominence, scanFeatures } from "./features.js";
import type { Zero } from "./zeros.js";

export interface Survey {
  /** The function. At the float nearest to the bottom of a cusp, it has the value of that bottom. */
  f: RealFunction;
  landmarks: number[];
  poles: number[];
  doubts: Doubt[];
  /** The largest |f| that the scan saw. */
  size: number;
  /** The steps in a quarter turn of the angle that it needs. */
  steps: number;
}

/** Where a function is evaluated, what is asked of it there, and how to word a domain that leaves out some stretches. */
export interface Region {
  domain: readonly Interval[];
  /** A change of the function that is far below epsilon, or is rounding. */
  negligible: number;
  /** The largest |f| that the scale allows. */
  limit: number;
  place(x: number): string;
  /** With `f`, it adds a scale where what is left needs one. */
  without(stretches: Interval[], f?: RealFunction): string;
}

/** Searches that end within this many floats of each other have found the same point. */
const SAME_POINT = 256;

/** The changes of f on each side of x that lies in the domain: between the first two distances, and the last two. */
function changesAround(f: RealFunction, x: number, domain: readonly Interval[], distances: number[]): number[][] {
  return [-1, 1].flatMap((side) => {
    const points = distances.map((distance) => x + side * distance);
    if (!points.every((at) => covers(domain, at))) return [];
    const [near, middle, far] = points.map((at) => f(at));
    return [[near - middle, middle - far]];
  });
}

/** Towards a pole the changes do not shrink, as they do towards any cusp, and |f| grows by more than `growth`. */
const isPole = (f: RealFunction, x: number, domain: readonly Interval[], growth: number): boolean =>
  changesAround(f, x, domain, [2 ** -46, 2 ** -42, 2 ** -38]).some(([inner, outer]) => inner / outer > 0.99) &&
  [x - 2 ** -36, x + 2 ** -36].every((at) => !covers(domain, at) || Math.abs(f(x)) > growth * Math.abs(f(at)));

/** Beside a 0/0 with a smooth limit there is only the noise of cancellation to find. */
const isSmoothHole = (f: RealFunction, x: number, domain: readonly Interval[]): boolean =>
  changesAround(f, x, domain, [2 ** -12, 2 ** -10, 2 ** -8]).every(
    ([inner, outer]) => Math.abs(inner) <= 0.27 * Math.abs(outer),
  );

/**
 * The bottom of a cusp that lies between two floats, by Aitken's extrapolation, and how far f fell over the last ones.
 * An end of an interval is taken to be the bottom unless the values lead further.
 */
function extrapolate(
  f: RealFunction,
  x: number,
  domain: readonly Interval[],
  least: number,
  isEnd: boolean,
): { bottom: number; fall: number } | undefined {
  const distances = x ? [2 ** 10, 2 ** 16, 2 ** 22].map((floats) => floats * floatStep(x)) : [1e-80, 1e-60, 1e-40];
  const sides = [-1, 1].filter((side) => covers(domain, x + side * distances[2]));
  const falls = distances.map((distance) => sides.map((side) => f(x) - f(x + side * distance)));
  const [fall, middle, far] = falls.map((each) => (each[0] + each[sides.length - 1]) / 2);
  if (!falls[0].every((each) => each * Math.sign(fall) > least)) return undefined;
  const ratio = (far - middle) / (middle - fall);
  const rest = ratio > 1.01 ? (middle - fall) / (ratio - 1) / fall - 1 : 1;
  // A slope gives a ratio of 64, and its rounding a larger rest than that of a cusp.
  if (isEnd && !(ratio > 0 && rest > (ratio < 48 ? 5e-4 : 5e-3))) return undefined;
  // The extrapolation is rough, and is pushed a little further.
  const push = isEnd && ratio <= 1.01 ? 0 : 1.05 * Math.max(0, rest) + 0.005;
  return { bottom: f(x) + fall * push, fall: Math.abs(fall) * Math.max(1, rest) };
}

/**
 * `listed` are the zeros of the formula's parts, if there is a formula, and `partOf` picks f from the formula's value.
 * `isHole` tells whether the function, as it was given, is 0/0 at a point.
 */
export function survey(
  f: RealFunction,
  { domain, negligible, limit }: Region,
  listed: readonly Zero[],
  partOf: (value: number | readonly [number, number]) => number,
  isHole: (x: number) => boolean,
): Survey {
  const intervals = splitAtZero(domain);
  const ends = intervals.flat();
  const zeros = listed.filter(({ x, among }) => !among || prominence(f, x) > 0);
  const valueAt = ({ x, atZero }: Zero): number => (atZero ? partOf(atZero(x)) : f(x));
  const holes = [...ends.filter(isHole), ...zeros.filter((zero) => !Number.isFinite(valueAt(zero))).map(({ x }) => x)];
  const harmless = new Set(holes.filter((x) => isSmoothHole(f, x, domain)));
  const known = zeros.filter(({ x }) => !harmless.has(x));
  const scan = scanFeatures(
    f,
    intervals,
    known.map(({ x }) => x),
    negligible,
  );
  const { size, doubts } = scan;
  const grain = Math.max(0, ...doubts.map((doubt) => (doubt.kind === "noisy" ? doubt.size : 0)));
  const inner = new Set([...known.map(({ x }) => x), ...scan.points]);

  const bottoms = new Map<number, number>();
  const settled = new Set<number>();
  for (const zero of known) {
    const { x } = zero;
    if (zero.among === "countless") doubts.push({ kind: "crowded", x, size: 2 * prominence(f, x) });
    if (!zero.atZero && !zero.isExact) continue;
    // Taking a part as 0 gives the formula's limit, unless another part vanishes with it. The values then do not lead there.
    const beside = [x - BLUR, x + BLUR].filter((at) => covers(domain, at));
    const leap = Math.abs(valueAt(zero) - f(x));
    if (!(leap <= 1000 * Math.max(0, ...beside.map((at) => Math.abs(f(at) - f(x)))))) continue;
    settled.add(x);
    if (leap > 1e-13 * size + Math.abs((bottoms.get(x) ?? f(x)) - f(x))) bottoms.set(x, valueAt(zero));
  }
  const outer = ends.filter((x) => !harmless.has(x));
  const poles: number[] = [];
  const soars = (x: number): boolean => covers(domain, x) && Math.abs(f(x)) >= size && isPole(f, x, domain, 1.1);
  for (const x of [...outer, ...inner]) {
    if (settled.has(x)) continue;
    const isEnd = ends.includes(x);
    if (!isEnd && [...ends, ...settled].some((other) => Math.abs(other - x) < SAME_POINT * floatStep(x))) {
      inner.delete(x);
      continue;
    }
    settled.add(x);
    const height = Math.abs(f(x));
    // A finite value at an end is the function's own, unless it is out of all proportion.
    if (height >= Math.max(size, 10 * grain, 1e-12) && isPole(f, x, domain, isEnd ? 1000 : 1.1)) poles.push(x);
    // A callback may guard its pole at 0, and give 0 there.
    else if (x === 0 && [-1e-100, 1e-100].some(soars)) poles.push(x);
    const cusp = extrapolate(f, x, domain, 1e-11 * size + 2 * grain, isEnd);
    if (!cusp) continue;
    // A guess must not be what takes the function past its bound.
    const most = Math.max(limit, height);
    bottoms.set(x, Math.max(-most, Math.min(most, cusp.bottom)));
    doubts.push({ kind: "moving", x, size: cusp.fall });
  }
  const landmarks = [...new Set([...outer, ...inner])];
  for (const x of harmless) {
    const changes = [1e-7, 1e-8, 1e-9].flatMap((step) => changesAround(f, x, domain, [step, 2 * step, 3 * step]));
    const lost = Math.max(0, ...changes.map(([a, b]) => Math.abs(a - b)));
    if (lost > negligible) doubts.push({ kind: "cancelled", x, size: lost });
  }
  return {
    f: bottoms.size > 0 ? (x) => bottoms.get(x) ?? f(x) : f,
    // Where two landmarks share an angle the later one counts, and that should be a bottom.
    landmarks: [...landmarks.filter((x) => !bottoms.has(x)), ...bottoms.keys()],
    poles,
    doubts,
    size,
    steps: scan.steps,
  };
}
