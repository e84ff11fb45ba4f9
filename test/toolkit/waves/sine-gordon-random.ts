// Seeded problems for sineGordon, each with an exact or an independent solution.
import { uniform } from "../../support/random.js";
import { breather, dataOf, type Exact, type Known, kink } from "./sine-gordon-closed-forms.js";

type Profile = (x: number) => number;

const STENCIL = [-205 / 72, 8 / 5, -1 / 5, 8 / 315, -1 / 560];

/**
 * u at the times `t` on `cells` + 1 equally spaced points of [0, length], for data that are even about both walls.
 * Differences of eighth order in x, and the plain Runge-Kutta method in t.
 */
function byDifferences(
  length: number,
  cells: number,
  [initial, velocity, current]: Profile[],
  damping: number,
  t: number[],
) {
  const [n, dx] = [cells + 1, length / cells];
  const psi = Array.from({ length: n }, (_, k) => current(k * dx));
  const rate = (y: Float64Array): Float64Array => {
    const change = new Float64Array(2 * n);
    for (let k = 0; k < n; k++) {
      let sum = STENCIL[0] * y[k];
      for (let j = 1; j < 5; j++) sum += STENCIL[j] * (y[Math.abs(k - j)] + y[cells - Math.abs(cells - k - j)]);
      change[k] = y[n + k];
      change[n + k] = sum / dx ** 2 - damping * y[n + k] - psi[k] * Math.sin(y[k]);
    }
    return change;
  };
  let y = new Float64Array(2 * n).map((_, k) => (k < n ? initial(k * dx) : velocity((k - n) * dx)));
  const ahead = (by: number, slope: Float64Array) => y.map((value, k) => value + by * slope[k]);
  return t.map((time, index) => {
    const span = time - (t[index - 1] ?? 0);
    const steps = Math.ceil(span / Math.min(0.005, dx / 2));
    const h = span / steps;
    for (let step = 0; step < steps; step++) {
      const a = rate(y);
      const b = rate(ahead(h / 2, a));
      const c = rate(ahead(h / 2, b));
      const d = rate(ahead(h, c));
      y = y.map((value, k) => value + (h / 6) * (a[k] + 2 * b[k] + 2 * c[k] + d[k]));
    }
    return y.slice(0, n);
  });
}

export const FAMILIES = ["kink", "breather", "mode", "junction"] as const;

/** The box's sides are from 1 to `longest`. */
export function randomProblem(
  family: (typeof FAMILIES)[number],
  dimension: number,
  longest: number,
  seed: number,
): Known {
  const random = uniform(seed);
  const between = (from: number, to: number): number => from + (to - from) * random();
  const box = Array.from({ length: dimension }, () => {
    const side = between(Math.max(1, longest / 3), longest);
    const from = -side * random();
    return [from, from + side];
  });
  const end = between(0.5, Math.min(4, longest));
  const t = [end * between(0.1, 0.9), end];
  const slant = box.map(() => between(-1, 1));
  const direction = slant.map((part) => part / Math.hypot(...slant));
  if (family === "kink") {
    const steepness = between(0.8, 2);
    const a = direction.map((part) => steepness * part);
    return kink(box, a, steepness * between(-0.9, 0.9), t, between(-2, 2));
  }
  if (family === "breather") return dataOf(breather(between(0.4, 0.9), between(-0.6, 0.6), direction), box, t);
  const damping = random() < 0.3 ? 0 : between(0, 1);
  if (family === "mode") {
    // A damped plane wave of the linear equation, which the walls keep up.
    const [size, wavenumber, shift] = [10 ** between(-1, 1), between(0.6, 2.5), between(0, 6)];
    const frequency = Math.sqrt(wavenumber ** 2 - damping ** 2 / 4);
    const exact: Exact = (x, time) => {
      const along = direction.reduce((sum, part, j) => sum + part * x[j], 0);
      return size * Math.exp((-damping * time) / 2) * Math.cos(wavenumber * along - frequency * time + shift);
    };
    return { exact, parameters: { ...dataOf(exact, box, t).parameters, damping, current: 0 } };
  }
  // Damping and an uneven current, with data that vary along one axis.
  const axis = Math.floor(between(0, dimension));
  const [from, to] = box[axis];
  const profiles = [3, 1, 1].map((size, k): Profile => {
    const [level, a, b] = [k === 2 ? 1 : between(-1, 1), between(-size, size), between(-size, size) / 3];
    const first = (Math.PI * Math.ceil(between(0, 2))) / (to - from);
    return (x) => level + a * Math.cos(first * x) + b * Math.cos(2 * first * x);
  });
  const cells = 96;
  const values = byDifferences(to - from, cells, profiles, damping, t);
  const [initial, velocity, current] = profiles.map((f) => (x: number[]) => f(x[axis] - from));
  const points = Array.from({ length: cells + 1 }, (_, k) =>
    box.map((side, j) => (j === axis ? from + ((to - from) * k) / cells : between(side[0], side[1]))),
  );
  return {
    parameters: { box, t, initial, velocity, current, damping, points },
    exact: (x, time) => values[t.indexOf(time)][Math.round((cells * (x[axis] - from)) / (to - from))],
  };
}
