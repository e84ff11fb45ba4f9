// One run from t = 0 to its end, with a step that follows the error and a degree that rises as the solution sharpens.
import type { Control } from "../../../control.js";
import { InputError } from "../../../errors.js";
import { figure } from "../../../parameters/wording.js";
import { Collocation } from "./collocation.js";
import { type Crossing, crossingOf, isNear } from "./peak.js";
import { extremeOf, type Problem } from "./problem.js";
import { RungeKutta, STABLE_RADIUS } from "./runge-kutta.js";

/** Takes snapshots of u at rising times, on the product of x and y. */
export class Recorder {
  readonly frames: Float64Array[] = [];
  private grid?: Collocation;
  private sample = (u: Float64Array): Float64Array => u;

  constructor(
    readonly t: Float64Array,
    private readonly x: Float64Array,
    private readonly y: Float64Array,
  ) {}

  /** Takes those that are due by `end`, within the step that was last tried. */
  async record(control: Control, stepper: RungeKutta, end: number): Promise<void> {
    const { t, frames } = this;
    while (frames.length < t.length && t[frames.length] <= end) {
      if (this.grid !== stepper.grid) [this.grid, this.sample] = [stepper.grid, stepper.grid.sampler(this.x, this.y)];
      frames.push(this.sample(stepper.between(t[frames.length])));
      await control.checkpoint();
    }
  }
}

export interface Plan {
  /** At t = 0. */
  readonly degree: number;
  /** The degree for the next step. It never falls. */
  degreeAfter(stepper: RungeKutta): number;
  /** The largest estimate of a step's error that is accepted. */
  readonly stepError: number;
  /** Rising times that no step may jump over. */
  readonly stops: readonly number[];
  readonly mostWork: number;
  /** For the progress report. */
  readonly expectedEnd: number;
}

export interface Run {
  readonly end: number;
  readonly crossing?: Crossing;
  /** In multiplications, roughly. If it is above the plan's limit, the run stopped short. */
  readonly work: number;
}

/** Slow waves are stable at steps too long to notice the forcing. The second limit also differs between degrees. */
const longestStep = ({ fastest, degree }: Collocation): number =>
  Math.min(STABLE_RADIUS / fastest, 0.06 / Math.sqrt(degree));

async function start(control: Control, problem: Problem, degree: number): Promise<RungeKutta> {
  const grid = new Collocation(problem, degree);
  const zero = (): Float64Array => new Float64Array(grid.mesh[0].length);
  const u = (await problem.initial?.at(control, ...grid.mesh))?.re.slice() ?? zero();
  const v = (await problem.velocity?.at(control, ...grid.mesh))?.re.slice() ?? zero();
  return new RungeKutta(grid, { t: 0, u, v });
}

function raised(problem: Problem, { grid, now }: RungeKutta, degree: number): RungeKutta {
  const finer = new Collocation(problem, degree);
  const sample = grid.sampler(finer.x, finer.y);
  return new RungeKutta(finer, { t: now.t, u: sample(now.u), v: sample(now.v) });
}

function stalled({ now }: RungeKutta): InputError {
  return new InputError(
    `The solution is singular at t = ${figure(now.t, 6)}, where max |u| is only ${figure(Math.abs(extremeOf(now.u)), 3)}. ` +
      "Set threshold well below that, or end earlier with until.",
    "threshold",
  );
}

export async function march(control: Control, problem: Problem, plan: Plan, recorders: Recorder[] = []): Promise<Run> {
  const { until, threshold, forcing } = problem;
  let stepper = await start(control, problem, plan.degree);
  let step = longestStep(stepper.grid) / 1024;
  let [work, passed] = [0, 0];
  while (stepper.now.t < until && work <= plan.mostWork) {
    const { grid, now, next } = stepper;
    await control.checkpoint(now.t < plan.expectedEnd ? now.t / plan.expectedEnd : 1);
    step = Math.min(step, longestStep(grid));
    if (step <= 4 * Number.EPSILON * now.t || step < 1e-100) throw stalled(stepper);
    while (plan.stops[passed] <= now.t) passed++;
    const to = Math.min(until, plan.stops[passed] ?? until, now.t + step);
    const excess = (await stepper.attempt(control, to)) / plan.stepError;
    work += 4 * now.u.length * (2 * grid.degree + (forcing ? 100 : 20));
    const advised = (to - now.t) * (excess < 100 ? Math.min(2, 0.85 / Math.cbrt(excess)) : 0.2);
    // A step that was cut short by a stop says nothing against the longer one.
    step = excess <= 1 && to < now.t + step ? Math.max(step, advised) : advised;
    if (!(excess <= 1)) continue;

    let crossing: Crossing | undefined;
    if (isNear(next.u, threshold)) {
      crossing = crossingOf(stepper, threshold);
      work += 1000 * now.u.length;
    }
    for (const recorder of recorders) await recorder.record(control, stepper, crossing?.t ?? next.t);
    if (crossing) return { end: crossing.t, crossing, work };
    stepper.accept();
    const degree = plan.degreeAfter(stepper);
    if (degree > grid.degree) stepper = raised(problem, stepper, degree);
  }
  return { end: stepper.now.t, work };
}
