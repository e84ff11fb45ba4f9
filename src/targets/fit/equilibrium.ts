// A first reference for the Remez exchange, from potential theory.
//
// The extrema of a polynomial with m terms that is small on some bands follow their equilibrium measure. In y = sin^2 u
// its density is |q(y)| / (pi sqrt|R(y)|), where R vanishes at the ends of the bands and the monic q has a root in each
// hole between them. Across a hole the polynomial grows by exp(m times the integral of |q| / sqrt|R|).
// Between two intervals the root makes that growth return to nothing. Where it would carry the polynomial past its
// ceiling, the polynomial ripples there instead, on a band inside the gap, and q vanishes at that band's ends.
import type { Segment } from "./problem.js";

const HOLE_NODES = 64;
const SWEEPS = 12;

class Bands {
  readonly bands: Segment[];
  private readonly ends: number[];
  private readonly roots: number[];

  constructor(bands: Segment[]) {
    this.bands = bands;
    this.ends = bands.flatMap(({ low, high }) => [Math.sin(low) ** 2, Math.sin(high) ** 2]);
    this.roots = bands
      .slice(1)
      .map((above, hole) => this.place(2 * hole + 1, above.gap ? 1 : bands[hole].gap ? 0 : 0.5));
    for (let sweep = 0; sweep < SWEEPS / 2; sweep++) {
      for (let hole = 0; hole < this.roots.length; hole++) {
        if (bands[hole].gap || bands[hole + 1].gap) continue;
        this.roots[hole] = this.overHole(hole, (y) => y) / this.overHole(hole, () => 1);
      }
    }
  }

  /** A point between ends[first] and the next end. This change of variable absorbs both of their factors of R. */
  place(first: number, fraction: number): number {
    return this.ends[first] + (this.ends[first + 1] - this.ends[first]) * Math.sin((Math.PI * fraction) / 2) ** 2;
  }

  /** The density in that variable, which may leave out the factor of one root. */
  density(y: number, first: number, skippedRoot = -1): number {
    const { roots, ends } = this;
    let value = 1;
    for (let i = 0; i < roots.length; i++) if (i !== skippedRoot) value *= y - roots[i];
    for (let i = 0; i < ends.length; i++) if (i !== first && i !== first + 1) value /= Math.sqrt(Math.abs(y - ends[i]));
    return Math.abs(value);
  }

  /** The integral over a hole of g times |q| / sqrt|R|, less the factor of the hole's own root. */
  private overHole(hole: number, g: (y: number) => number): number {
    let sum = 0;
    for (let j = 0; j < HOLE_NODES; j++) {
      const y = this.place(2 * hole + 1, (j + 0.5) / HOLE_NODES);
      sum += g(y) * this.density(y, 2 * hole + 1, hole);
    }
    return (Math.PI * sum) / HOLE_NODES;
  }

  /** The logarithm of the growth across a hole, for each term. */
  growth(hole: number): number {
    return this.overHole(hole, (y) => Math.abs(y - this.roots[hole]));
  }
}

/** Adjusts the holes beside each gap's band until the polynomial grows by exp(rise) across each. */
function settleBands(segments: Segment[], terms: number, rise: number): Bands {
  const holes = segments.map(() => ({ below: 0.1 / terms, above: 0.1 / terms }));
  for (let sweep = 0; ; sweep++) {
    const kept = segments.flatMap(({ low, high, gap }, index) => {
      const { below, above } = holes[index];
      const band = {
        low: gap && low > 0 ? low + below : low,
        high: gap && high < Math.PI / 2 ? high - above : high,
        gap,
      };
      return !gap || band.high - band.low > 0.1 / terms ? [{ band, hole: holes[index] }] : [];
    });
    const bands = new Bands(kept.map(({ band }) => band));
    if (sweep === SWEEPS || !kept.some(({ band }) => band.gap)) return bands;
    const change = (hole: number): number => Math.min(4, (rise / (terms * bands.growth(hole))) ** 0.9);
    kept.forEach(({ band, hole }, index) => {
      if (band.gap && index > 0) hole.below *= change(index - 1);
      if (band.gap && index < kept.length - 1) hole.above *= change(index);
    });
  }
}

/**
 * terms + 1 ascending angles where the error of a minimax polynomial may be expected to peak, if its ceiling is
 * exp(rise) times its error. `skipZero` leaves out u = 0.
 */
export function expectedExtrema(
  segments: Segment[],
  terms: number,
  rise: number,
  skipZero: boolean,
): { u: number; gap: boolean }[] {
  const measure = settleBands(segments, terms, rise);
  const { bands } = measure;
  const nodes = 2 * terms + HOLE_NODES;
  const cumulative = bands.map((_, index) => {
    const sums = new Float64Array(nodes + 1);
    for (let j = 0; j < nodes; j++)
      sums[j + 1] = sums[j] + measure.density(measure.place(2 * index, (j + 0.5) / nodes), 2 * index);
    return sums;
  });
  // An end holds a point, or else lies this fraction of a spacing beyond the nearest one.
  const offsets = bands.map(({ low, high, gap }) => [
    low === 0 ? (skipZero ? 0.5 : 0) : gap ? 0.5 : 0,
    gap && high < Math.PI / 2 ? 0.5 : 0,
  ]);
  const extra = offsets.map(([first, last]) => 1 - first - last);
  const spacings = terms + 1 - extra.reduce((a, b) => a + b);
  const total = cumulative.reduce((sum, sums) => sum + sums[nodes], 0);
  const points: { u: number; gap: boolean }[] = [];
  let due = 0;
  bands.forEach(({ low, high, gap }, index) => {
    const sums = cumulative[index];
    due += spacings < 0 ? (terms + 1) / bands.length : extra[index] + (spacings * sums[nodes]) / total;
    const share = Math.round(due) - points.length;
    const [first, last] = share === 1 ? [0.5, 0.5] : offsets[index];
    for (let i = 0, j = 0; i < share; i++) {
      const mass = (sums[nodes] * (i + first)) / (share - 1 + first + last);
      while (j < nodes - 1 && sums[j + 1] < mass) j++;
      const y = measure.place(2 * index, (j + (mass - sums[j]) / (sums[j + 1] - sums[j])) / nodes);
      points.push({ u: Math.max(low, Math.min(high, Math.asin(Math.sqrt(Math.min(1, y))))), gap });
    }
  });
  return points;
}
