// The classical fourth-order Runge-Kutta-Nyström method for u'' + damping u' = force(u, t), and the choice of its steps.
import type { Control } from "../../../control.js";
import { dot } from "../../../numeric/cholesky.js";
import type { Problem } from "./problem.js";

export interface Motion {
  /** The state at t = 0. It is overwritten. */
  readonly u: Float64Array;
  readonly v: Float64Array;
  force(u: Float64Array, t: number, into: Float64Array): Promise<void>;
  /** Shown the state every few steps, and at each of the times. */
  watch?(u: Float64Array, t: number): Promise<void>;
}

const WATCH_EVERY = 8;

/** The highest frequency of u'' = -A u, by the power method. A is symmetric under some weights, and `apply` may negate it. */
export function highestFrequency(size: number, apply: (u: Float64Array) => Float64Array): number {
  let u: Float64Array = Float64Array.from({ length: size }, (_, k) => Math.cos(k * k));
  let growth = 0;
  for (let round = 0; round < 40; round++) {
    const peak = u.reduce((most, value) => Math.max(most, Math.abs(value)), 0);
    const unit = u.map((value) => value / peak);
    u = apply(unit);
    growth = Math.abs(dot(u, unit, size) / dot(unit, unit, size));
  }
  return Math.sqrt(growth);
}

/** Without damping the method is stable to 2.58 over the highest frequency. */
export const stableStep = (frequency: number, damping: number): number => 2 / (frequency + damping);

/**
 * How many steps lead to each time from the one before. To check an earlier run they are `factor` times as many as its
 * were, at least: where the times are close together, `longest` alone would give both runs the same steps.
 */
export function stepCounts(t: Float64Array, longest: number, earlier?: Float64Array, factor = 1.25): Float64Array {
  return t.map((time, k) => {
    const span = time - (k > 0 ? t[k - 1] : 0);
    return span > 0 ? Math.ceil(Math.max(1, span / longest, factor * (earlier?.[k] ?? 0))) : 0;
  });
}

export const total = (counts: Float64Array): number => counts.reduce((sum, count) => sum + count, 0);

/** The second and third stages are at one place, so a step takes three forces. */
function stepper({ u, v, force }: Motion, damping: number): (from: number, to: number) => Promise<void> {
  const [stage, held, f] = [0, 1, 2].map(() => new Float64Array(u.length));
  const toMiddle = (h: number): void => {
    for (let i = 0; i < u.length; i++) {
      held[i] = f[i] - damping * v[i];
      stage[i] = u[i] + (h / 2) * (v[i] + (h / 4) * held[i]);
    }
  };
  const toEnd = (h: number): void => {
    for (let i = 0; i < u.length; i++) {
      const k1 = held[i];
      const k2 = f[i] - damping * (v[i] + (h / 2) * k1);
      const k3 = f[i] - damping * (v[i] + (h / 2) * k2);
      stage[i] = u[i] + h * (v[i] + (h / 2) * k3);
      u[i] += h * (v[i] + (h / 6) * (k1 + k2 + k3));
      // All but the last force, which is yet to be found.
      v[i] += (h / 6) * (k1 + 2 * (k2 + k3) - damping * (v[i] + h * k3));
    }
  };
  const finish = (h: number): void => {
    for (let i = 0; i < u.length; i++) v[i] += (h / 6) * f[i];
  };
  return async (from, to) => {
    const h = to - from;
    await force(u, from, f);
    toMiddle(h);
    await force(stage, from + h / 2, f);
    toEnd(h);
    await force(stage, to, f);
    finish(h);
  };
}

/** Hands `record` the state at each of the times, with that time's index. */
export async function march(
  control: Control,
  { t, damping }: Problem,
  motion: Motion,
  counts: Float64Array,
  record: (u: Float64Array, index: number) => void | Promise<void>,
): Promise<void> {
  const step = stepper(motion, damping);
  const all = total(counts);
  for (let k = 0, now = 0, done = 0; k < t.length; k++) {
    const start = now;
    for (let j = 1; j <= counts[k]; j++) {
      const next = j === counts[k] ? t[k] : start + ((t[k] - start) * j) / counts[k];
      await step(now, next);
      now = next;
      if (j % WATCH_EVERY === 0) await motion.watch?.(motion.u, now);
      await control.checkpoint(++done / all);
    }
    await motion.watch?.(motion.u, now);
    await record(motion.u, k);
  }
}

/** Keeps the value for the latest time, since a step starts at the time where the last one ended. */
export function latest<T>(at: (t: number) => T): (t: number) => T {
  let kept: { t: number; value: T } | undefined;
  return (t) => {
    if (kept?.t !== t) kept = { t, value: at(t) };
    return kept.value;
  };
}
