// All that is known of a user's function before it is fitted: its landmarks, its poles, and the bottoms of its cusps.
import type { Interval } from "../family.js";
import type { RealFunction } from "../options.js";
import { covers, splitAtZero } from "./domain.js";
import { BLUR, type Doubt, floatStep, scanFeatures } from "./features.js";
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

/** Towards a pole the changes do not shrink, as they do towards any cusp. */
const isPole = (f: RealFunction, x: number, domain: readonly Interval[], size: number): boolean =>
  changesAround(f, x, domain, [2 ** -46, 2 ** -42, 2 ** -38]).some(
    ([inner, outer]) => inner / outer > 0.99 && Math.abs(outer) > 1e-12 * size && Math.abs(inner) > 1e-9 * size,
  );

/** Beside a 0/0 with a smooth limit there is only the noise of cancellation to find. */
const isSmoothHole = (f: RealFunction, x: number, domain: readonly Interval[]): boolean =>
  changesAround(f, x, domain, [2 ** -12, 2 ** -10, 2 ** -8]).every(
    ([inner, outer]) => Math.abs(inner) <= 0.27 * Math.abs(outer),
  );

/** The bottom of a cusp that lies between two floats, by Aitken's extrapolation, and how far f fell over the last ones. */
function extrapolate(
  f: RealFunction,
  x: number,
  domain: readonly Interval[],
  size: number,
): { bottom: number; fall: number } | undefined {
  const distances = [2 ** 10, 2 ** 16, 2 ** 22].map((floats) => floats * floatStep(x));
  const sides = changesAround(f, x, domain, distances);
  const falls = sides.length === 2 ? [-1, 1].map((side) => f(x) - f(x + side * distances[0])) : [0, 0];
  if (!(falls[0] * falls[1] > (1e-11 * size) ** 2)) return undefined;
  const fall = (falls[0] + falls[1]) / 2;
  const [inner, outer] = [0, 1].map((k) => (sides[0][k] + sides[1][k]) / 2);
  const rest = outer / inner > 1.01 ? inner / (outer / inner - 1) / fall - 1 : 1;
  // The extrapolation is rough, and is pushed a little further.
  return { bottom: f(x) + fall * (1.05 * Math.max(0, rest) + 0.005), fall: Math.abs(fall) };
}

/**
 * `zeros` are those of the formula's parts, if there is a formula, and `partOf` picks f from the formula's value.
 * `isHole` tells whether the function, as it was given, is 0/0 at a point.
 */
export function survey(
  f: RealFunction,
  domain: readonly Interval[],
  zeros: readonly Zero[],
  partOf: (value: number | readonly [number, number]) => number,
  isHole: (x: number) => boolean,
): Survey {
  const intervals = splitAtZero(domain);
  const ends = intervals.flat();
  const valueAt = ({ x, atZero }: Zero): number => (atZero ? partOf(atZero(x)) : f(x));
  const holes = [...ends.filter(isHole), ...zeros.filter((zero) => !Number.isFinite(valueAt(zero))).map(({ x }) => x)];
  const harmless = new Set(holes.filter((x) => isSmoothHole(f, x, domain)));
  const known = zeros.filter(({ x }) => !harmless.has(x));
  const scan = scanFeatures(
    f,
    intervals,
    known.map(({ x }) => x),
  );
  const { size, doubts } = scan;
  const inner = new Set([...known.map(({ x }) => x), ...scan.points]);

  const bottoms = new Map<number, number>();
  const settled = new Set(ends);
  for (const zero of known) {
    const { x } = zero;
    if (!zero.atZero && !zero.isExact) continue;
    // Taking a part as 0 gives the formula's limit, unless another part vanishes with it. The values then do not lead there.
    const beside = [x - BLUR, x + BLUR].filter((at) => covers(domain, at));
    const leap = Math.abs(valueAt(zero) - f(x));
    if (!(leap <= 1000 * Math.max(0, ...beside.map((at) => Math.abs(f(at) - f(x)))))) continue;
    settled.add(x);
    if (leap > 1e-13 * size + Math.abs((bottoms.get(x) ?? f(x)) - f(x))) bottoms.set(x, valueAt(zero));
  }
  for (const x of inner) {
    if (settled.has(x)) continue;
    if ([...settled].some((other) => Math.abs(other - x) < SAME_POINT * floatStep(x))) {
      inner.delete(x);
      continue;
    }
    settled.add(x);
    const cusp = extrapolate(f, x, domain, size);
    if (!cusp) continue;
    bottoms.set(x, cusp.bottom);
    doubts.push({ kind: "moving", x, size: cusp.fall });
  }
  const landmarks = [...new Set([...ends.filter((x) => !harmless.has(x)), ...inner])];
  return {
    f: bottoms.size > 0 ? (x) => bottoms.get(x) ?? f(x) : f,
    // Where two landmarks share an angle the later one counts, and that should be a bottom.
    landmarks: [...landmarks.filter((x) => !bottoms.has(x)), ...bottoms.keys()],
    poles: landmarks.filter((x) => isPole(f, x, domain, size)),
    doubts,
    size,
    steps: scan.steps,
  };
}
