// The classical fourth-order Runge-Kutta step for u_t = v, v_t = a(t, u, v), with an estimate of its error.
import type { Control } from "../../../control.js";
import type { Collocation } from "./collocation.js";
import { scaleOf } from "./problem.js";

export interface State {
  t: number;
  readonly u: Float64Array;
  readonly v: Float64Array;
}

/** The method is stable on the left half of a disc of this radius. */
export const STABLE_RADIUS = 2.6;

/** For each stage: its weight, and how far into the step the next one lies. */
const STAGES = [
  [1 / 6, 1 / 2],
  [1 / 3, 1 / 2],
  [1 / 3, 1],
] as const;

const blank = (size: number): State => ({ t: 0, u: new Float64Array(size), v: new Float64Array(size) });

export class RungeKutta {
  /** The end of the step that was last tried. */
  next: State;
  private readonly stage: State;
  private readonly a: Float64Array;

  constructor(
    readonly grid: Collocation,
    public now: State,
  ) {
    const size = now.u.length;
    [this.next, this.stage, this.a] = [blank(size), blank(size), new Float64Array(size)];
  }

  /** Fills `next`, at the time `to`. Returns the scaled gap between its v and the last stage's, which is of third order. */
  async attempt(control: Control, to: number): Promise<number> {
    const { grid, now, next, stage, a } = this;
    const h = to - now.t;
    for (const state of [next, stage]) {
      state.u.set(now.u);
      state.v.set(now.v);
    }
    stage.t = now.t;
    for (const [weight, reach] of STAGES) {
      await grid.accelerate(control, stage.t, stage.u, stage.v, a);
      this.advance(weight * h, reach * h);
    }
    await grid.accelerate(control, to, stage.u, stage.v, a);
    next.t = to;
    return this.finish(h / 6);
  }

  private advance(weight: number, reach: number): void {
    const { a, now, next, stage } = this;
    const [u0, v0, u1, v1, u, v] = [now.u, now.v, next.u, next.v, stage.u, stage.v];
    for (let k = 0; k < a.length; k++) {
      u1[k] += weight * v[k];
      v1[k] += weight * a[k];
      u[k] = u0[k] + reach * v[k];
      v[k] = v0[k] + reach * a[k];
    }
    stage.t = now.t + reach;
  }

  private finish(weight: number): number {
    const { a, now, next, stage } = this;
    const [u0, v0, u1, v1, v] = [now.u, now.v, next.u, next.v, stage.v];
    let gap = 0;
    for (let k = 0; k < a.length; k++) {
      u1[k] += weight * v[k];
      v1[k] += weight * a[k];
      gap = Math.max(gap, Math.abs(v1[k] - v[k]) / (scaleOf(u0[k]) + Math.abs(v0[k])));
    }
    return gap;
  }

  /** u at a time within the step, by Hermite's cubic, which is of the step's own order. */
  between(t: number): Float64Array {
    const { now, next } = this;
    const h = next.t - now.t;
    const s = (t - now.t) / h;
    const [rise, early, late] = [s * s * (3 - 2 * s), h * s * (1 - s) ** 2, h * s * s * (s - 1)];
    return now.u.map((u, k) => u + rise * (next.u[k] - u) + early * now.v[k] + late * next.v[k]);
  }

  accept(): void {
    [this.now, this.next] = [this.next, this.now];
  }
}
