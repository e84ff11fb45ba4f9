// The search for a resolution. Cheap runs find the modes and the step. Then a run that differs in domain, grid and
// step at once checks them, and its gap to the run before is the error.
import type { Values } from "../../../engine/engine.js";
import { subarray } from "../../../engine/values.js";
import { InputError } from "../../../errors.js";
import { figure } from "../../../parameters/wording.js";
import type { Job } from "../../tool.js";
import { ORDER } from "./exponential-step.js";
import { march, type Run } from "./march.js";
import { firstPlan, MOST_MODES, modesOf, type Plan, stepsOf, workOf } from "./plan.js";
import { largest, type Problem } from "./problem.js";
import { refusal } from "./profile.js";
import {
  balanced,
  checkOf,
  coarsely,
  faster,
  fasterEverywhere,
  finer,
  fitted,
  hasBlownUp,
  isResolved,
  wider,
} from "./replan.js";
import { gridOn } from "./spectrum.js";
import { accuracyFor } from "./survey.js";

/** Steps times modes, for one member in one run. A check may take about three times as much. */
const MOST_WORK = 2 ** 30;
const MOST_CHECKS = 6;
/** Two runs that both lose a soliton agree where it should be. So all over the core they must agree to this share of the peak. */
const ALIKE = 0.01;
/** The step is set for this share of the accuracy. */
const AIM = 0.7;

const isAffordable = (plan: Plan): boolean => workOf(plan) <= MOST_WORK && 2 * modesOf(plan) <= MOST_MODES;

/** NaN if any entry is. */
function gapBetween(x: Values, y: Values): number {
  let gap = 0;
  for (let j = 0; j < x.re.length; j++) {
    const [re, im] = [x.re[j] - y.re[j], x.im && y.im ? x.im[j] - y.im[j] : 0];
    gap = Math.max(gap, re * re + im * im);
  }
  return Math.sqrt(gap);
}

export interface Verdict {
  readonly run: Run;
  readonly error: number;
}

class Search {
  private readonly accuracy: number;
  /** The most that the top of a spectrum should hold, as a share of the peak. */
  private readonly tail: number;
  private readonly first: Plan;
  private readonly probes: Float64Array;
  private runs = 0;
  /** Nothing better is within reach, so the next check is the last. */
  private isSpent = false;

  constructor(
    private readonly job: Job,
    private readonly problem: Problem,
  ) {
    this.accuracy = accuracyFor(job.tolerance, problem.peak);
    this.tail = this.accuracy / problem.peak;
    this.first = firstPlan(problem, job.tolerance);
    this.probes = gridOn(problem.core, Math.min(4096, Math.max(256, modesOf(this.first) / 2)));
  }

  async find(): Promise<Verdict> {
    const { problem, accuracy } = this;
    let base = await this.setStep(await this.pilot());
    let best: Verdict | undefined;
    for (let checks = 1, stalls = 0, last = Infinity; ; checks++) {
      const check = await this.run(checkOf(problem, base.plan));
      const distance = this.distance(base, check);
      const error = this.errorOf(base, check);
      if (distance <= accuracy) return { run: check, error };
      if (!best || !(best.error < error || Number.isNaN(error))) best = { run: check, error };
      if (distance > last / 2) stalls++;
      last = distance;
      const next =
        this.isSpent || stalls > 1 || checks === MOST_CHECKS ? undefined : await this.mend(base, check, checks === 1);
      if (!next) return best;
      base = next;
    }
  }

  private run(plan: Plan): Promise<Run> {
    this.job.control.begin(`run ${++this.runs}: ${stepsOf(plan)} steps of up to ${modesOf(plan)} modes`);
    return march(this.job, this.problem, plan, this.probes).then((r) => {
      globalThis.DBG?.(r);
      return r;
    }); //DBG
  }

  /** The largest gap at the probes, as a share of what is allowed there. */
  private unlikeness(one: Run, other: Run): number {
    const length = 2 * this.probes.length;
    return largest(this.problem.members.entries(), ([j, { peak }]) => {
      const [x, y] = [one, other].map(({ probed }) => subarray(probed, j * length, (j + 1) * length));
      return gapBetween(x, y) / Math.max(ALIKE * peak, this.accuracy);
    });
  }

  /** Two runs agree if this is within the accuracy. */
  private distance(one: Run, other: Run): number {
    return Math.max(gapBetween(one.q, other.q), this.accuracy * this.unlikeness(one, other));
  }

  private errorOf(one: Run, other: Run): number {
    const gap = gapBetween(one.q, other.q);
    return this.unlikeness(one, other) <= 1 ? gap : Math.max(gap, gapBetween(one.probed, other.probed));
  }

  /** Runs the plan, and then finer ones, until one is stable and the top of its spectrum is below `slack` times the aim. */
  private async resolve(plan: Plan, slack: number): Promise<Run> {
    const { problem, tail } = this;
    for (let next = plan, blowUps = 0; ; ) {
      const run = await this.run(next);
      const blewUp = run.readings.some(hasBlownUp);
      if (!blewUp && isResolved(run, slack * tail)) return run;
      // A blow-up fills the spectrum whatever its cause. That is more often the step, so the step is tried first.
      if (!blewUp) next = finer(problem, next, run, tail);
      else next = fasterEverywhere(++blowUps % 3 === 0 ? finer(problem, next, run, 1e-3) : next, 2);
      this.isSpent ||= !isAffordable(next);
      if (this.isSpent) return run;
    }
  }

  private async pilot(): Promise<Run> {
    const { first, problem, tail } = this;
    if (!isAffordable(first)) throw outOfReach(problem, first);
    const run = await this.resolve(first, 0.01 / tail);
    const plan = fitted(problem, balanced(run, 8), run, tail);
    return this.isSpent || !isAffordable(plan) ? run : this.resolve(plan, 100);
  }

  /** Shortens the step until pairs of runs say that it is short enough. */
  private async setStep(start: Run): Promise<Run> {
    const { problem, accuracy, tail } = this;
    let [run, factor, last, stalls] = [start, 2, Infinity, 0];
    for (let isFinal = false; !this.isSpent; ) {
      const plan = fitted(problem, faster(balanced(run, 1), factor), run, tail);
      this.isSpent = !isAffordable(plan);
      if (this.isSpent) break;
      const before = run;
      run = await this.resolve(plan, 3);
      const distance = this.distance(before, run);
      // Long steps show less than the full order.
      const needed = (distance / (factor ** (ORDER - 0.5) - 1) / (AIM * accuracy)) ** (1 / (ORDER - 0.5));
      if (isFinal || !(needed > 1)) break;
      if (distance > last / 2) stalls++;
      last = distance;
      this.isSpent ||= stalls > 1 || !isAffordable(faster(run.plan, needed));
      isFinal = needed <= 4;
      factor = coarsely(isFinal ? needed : Math.min(4, needed / 2.5));
    }
    return run;
  }

  /** A third run, with the check's steps on the base's grid, tells which of the two fell short. */
  private async mend(base: Run, check: Run, isFirst: boolean): Promise<Run | undefined> {
    const { problem, accuracy } = this;
    // The check has the higher cutoff, so it is the first to become unstable.
    if (check.readings.some(hasBlownUp) || (isFirst && !isResolved(check, 10 * this.tail)))
      return this.retry(fasterEverywhere(base.plan, 2));
    const between = await this.run({ ...base.plan, extra: check.plan.extra });
    const [inTime, inSpace] = [this.distance(base, between), this.distance(between, check)];
    const isStepLong = inTime > AIM * accuracy;
    const factor = Math.min(4, (inTime / (0.5 * AIM * accuracy)) ** (1 / (ORDER - 1)));
    let plan = isStepLong ? fasterEverywhere(base.plan, coarsely(Math.max(1.2, factor))) : base.plan;
    // Errors of the step leave waves that the two domains treat differently, which is no fault of the domain.
    if (inSpace > (1 - AIM) * accuracy && !(isStepLong && inSpace < inTime)) {
      plan = wider(problem, plan, 1.5, problem.isPeriodic || !isFirst ? 1.5 : 1.1);
    }
    return this.retry(plan);
  }

  private async retry(plan: Plan): Promise<Run | undefined> {
    return isAffordable(plan) ? this.resolve(plan, 3) : undefined;
  }
}

function outOfReach({ core, isPeriodic, duration }: Problem, plan: Plan): InputError {
  if (2 * modesOf(plan) <= MOST_MODES) {
    return new InputError(
      `t = ${figure(duration)} is out of reach: it needs over ${figure(stepsOf(plan), 2)} steps of up to ` +
        `${modesOf(plan)} modes, and the limit on steps times modes is 2^${Math.log2(MOST_WORK)}.`,
      "t",
    );
  }
  const length = core.to - core.from;
  const limit = `more than the limit of 2^${Math.log2(MOST_MODES)} modes`;
  if (isPeriodic) return refusal(`initial has too fine a detail for its period: it needs ${limit}.`);
  const [name, cause] =
    plan.margin > length ? ["t", `by t = ${figure(duration)} the waves need`] : ["x", "x and the data need"];
  return new InputError(
    `${name} is out of reach: ${cause} a domain of length ${figure(length + 2 * plan.margin, 2)}, on which the detail ` +
      `of initial takes ${limit}.`,
    name,
  );
}

export const refine = (job: Job, problem: Problem): Promise<Verdict> => new Search(job, problem).find();
