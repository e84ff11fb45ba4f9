// Points spread over a union of intervals as the extrema of its Chebyshev polynomials are: by the equilibrium measure.
//
// In y = sin^2 u its density is |q(y)| / sqrt(|product of (y - end) over all ends|), where q has one root in each gap,
// placed so that the signed density integrates to zero over that gap.
import type { Segment } from "./problem.js";

const GAP_NODES = 64;

/** `count` ascending angles on the segments, with the ends of each, except that `skipZero` leaves out u = 0. */
export function equilibriumPoints(segments: Segment[], count: number, skipZero: boolean): number[] {
  const ends = segments.flatMap(({ low, high }) => [Math.sin(low) ** 2, Math.sin(high) ** 2]);
  const roots = segments.slice(1).map((_, gap) => (ends[2 * gap + 1] + ends[2 * gap + 2]) / 2);
  // Between ends[first] and ends[first + 1], this change of variable absorbs both of their singular factors.
  const place = (first: number, fraction: number): number =>
    ends[first] + (ends[first + 1] - ends[first]) * Math.sin((Math.PI * fraction) / 2) ** 2;
  const density = (y: number, first: number, skippedRoot: number): number => {
    let value = 1;
    for (let i = 0; i < roots.length; i++) if (i !== skippedRoot) value *= y - roots[i];
    for (let i = 0; i < ends.length; i++) if (i !== first && i !== first + 1) value /= Math.sqrt(Math.abs(y - ends[i]));
    return Math.abs(value);
  };
  for (let sweep = 0; sweep < 8; sweep++) {
    for (let gap = 0; gap < roots.length; gap++) {
      let [mass, moment] = [0, 0];
      for (let j = 0; j < GAP_NODES; j++) {
        const y = place(2 * gap + 1, (j + 0.5) / GAP_NODES);
        const value = density(y, 2 * gap + 1, gap);
        mass += value;
        moment += value * y;
      }
      roots[gap] = moment / mass;
    }
  }

  const nodes = 2 * count + GAP_NODES;
  const cumulative = segments.map((_, index) => {
    const sums = new Float64Array(nodes + 1);
    for (let j = 0; j < nodes; j++) sums[j + 1] = sums[j] + density(place(2 * index, (j + 0.5) / nodes), 2 * index, -1);
    return sums;
  });
  const total = cumulative.reduce((sum, sums) => sum + sums[nodes], 0);
  const points: number[] = [];
  let massSoFar = 0;
  cumulative.forEach((sums, index) => {
    massSoFar += sums[nodes];
    const spare = count - segments.length;
    const due = spare < 0 ? (count * (index + 1)) / segments.length : index + 1 + (spare * massSoFar) / total;
    const share = Math.round(due) - points.length;
    const offset = share === 1 || (skipZero && segments[index].low === 0) ? 0.5 : 0;
    for (let i = 0, j = 0; i < share; i++) {
      const mass = (sums[nodes] * (i + offset)) / (share === 1 ? 1 : share - 1 + offset);
      while (j < nodes - 1 && sums[j + 1] < mass) j++;
      const y = place(2 * index, (j + (mass - sums[j]) / (sums[j + 1] - sums[j])) / nodes);
      points.push(Math.max(segments[index].low, Math.min(segments[index].high, Math.asin(Math.sqrt(Math.min(1, y))))));
    }
  });
  return points;
}
