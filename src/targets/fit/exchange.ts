// The exchange step of the Remez algorithm: finds where a polynomial breaks its constraints, and picks the next reference.
import type { ChebyshevGrid } from "../../poly/grid.js";
import { climb, type Sample } from "./measure.js";
import { exactSine, type Problem, type Segment } from "./problem.js";

/**
 * One constraint on the polynomial p at x = sin u: sign (p - f) <= error / weight for "fit", and sign p <= a bound
 * for "ceiling" (on an interval) and "gap".
 */
export interface Constraint {
  u: number;
  sign: number;
  kind: "fit" | "ceiling" | "gap";
  /** By how much p breaks it, relative to the room that it leaves. */
  excess: number;
}

/** The right-hand sides at which the reference constraints hold with equality. */
export interface Level {
  error: number;
  gapBound: number;
}

export interface Survey {
  broken: Constraint[];
  /** The largest weighted error, and the largest |p|, among the broken constraints. */
  error: number;
  peak: number;
}

/** Samples between neighbouring reference points, which are about one ripple apart however the ripples crowd. */
const SUBDIVISIONS = 4;

function samplePoints({ low, high }: Segment, reference: Constraint[], marks: number[], step: number): number[] {
  const inner = new Set([...reference.map(({ u }) => u), ...marks].filter((u) => u > low && u < high));
  const knots = [low, ...[...inner].sort((a, b) => a - b), high];
  const points = [low];
  for (let i = 1; i < knots.length; i++) {
    const width = knots[i] - knots[i - 1];
    const atEnd = i === 1 || i === knots.length - 1;
    const parts = Math.max(atEnd ? 4 * SUBDIVISIONS : SUBDIVISIONS, Math.round(width / step));
    for (let j = 1; j < parts; j++) points.push(knots[i - 1] + (width * j) / parts);
    points.push(knots[i]);
  }
  // A point just inside each end tells whether the end is itself the extremum.
  const last = points.length - 1;
  points.splice(last, 0, high - (high - points[last - 1]) / 256);
  points.splice(1, 0, low + (points[1] - low) / 256);
  return points;
}

/** Finds the local maxima of every constraint's violation. `yardstick` is the error by which excesses are compared. */
export function survey(
  grid: ChebyshevGrid,
  problem: Problem,
  segments: Segment[],
  reference: Constraint[],
  level: Level,
  yardstick: number,
): Survey {
  const { f, weight, ceiling, parity, smooth = false, landmarks = [] } = problem;
  const sine = exactSine(problem);
  const result: Survey = { broken: [], error: level.error, peak: 0 };
  for (const segment of segments) {
    const read = (u: number): { p: number; target: number; scale: number } => {
      if (segment.gap) return { p: grid.at(u), target: 0, scale: 1 };
      const x = sine(u);
      return { p: grid.at(u), target: f(x), scale: weight ? weight(x) : 1 };
    };
    const points = samplePoints(segment, reference, landmarks.map(Math.asin), grid.step);
    const readings = points.map(read);
    for (const sign of [1, -1]) {
      const excessOf = ({ p, target, scale }: ReturnType<typeof read>): number =>
        segment.gap
          ? (sign * p) / level.gapBound - 1
          : Math.max(sign * (p - target) * scale - level.error, (sign * p - ceiling) * scale) / yardstick;
      const samples = points.map((u, i): Sample => ({ u, value: excessOf(readings[i]) }));
      samples.forEach((sample, i) => {
        const [left, right] = [samples[i - 1], samples[i + 1]];
        if ((left && left.value >= sample.value) || (right && right.value > sample.value)) return;
        // The ends of a gap belong to the intervals beside it, and an odd polynomial cannot be moved at 0.
        const isEdge = (!left || !right) && sample.u > 0 && sample.u < Math.PI / 2;
        if ((segment.gap && isEdge) || (parity === 1 && sample.u === 0)) return;
        const { u, value } =
          left && right ? climb((at) => excessOf(read(at)), left, sample, right, smooth || segment.gap) : sample;
        if (!(value > 0)) return;
        const { p, target, scale } = read(u);
        const fits = sign * target + level.error / scale <= ceiling;
        result.broken.push({ u, sign, kind: segment.gap ? "gap" : fits ? "fit" : "ceiling", excess: value });
        result.peak = Math.max(result.peak, sign * p);
        if (!segment.gap) result.error = Math.max(result.error, sign * (p - target) * scale);
      });
    }
  }
  return result;
}

/** As many constraints as the reference has, of alternating sign, each broken or tight, keeping the worst. */
export function exchange(reference: Constraint[], broken: Constraint[]): Constraint[] {
  const candidates = [...reference.map((point) => ({ ...point, excess: 0 })), ...broken].sort((a, b) => a.u - b.u);
  const kept: Constraint[] = [];
  for (const candidate of candidates) {
    const last = kept[kept.length - 1];
    if (last?.sign === candidate.sign) {
      if (candidate.excess > last.excess) kept[kept.length - 1] = candidate;
    } else if (last?.u !== candidate.u) kept.push(candidate);
  }
  while (kept.length > reference.length) {
    const end = kept.length - 1;
    let mildest = kept[0].excess < kept[end].excess ? 0 : end;
    if (kept.length > reference.length + 1) {
      for (let i = 1; i < end; i++) if (kept[i].excess < kept[mildest].excess) mildest = i;
    }
    // Dropping an inner point keeps the signs alternating only if a neighbour goes with it.
    if (mildest === 0 || mildest === end) kept.splice(mildest, 1);
    else kept.splice(kept[mildest - 1].excess < kept[mildest + 1].excess ? mildest - 1 : mildest, 2);
  }
  return kept;
}
