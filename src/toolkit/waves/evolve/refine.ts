// The search for a resolution. Cheap runs find the modes and the step. Then a run that differs in domain, grid and
// step at once checks them, and its gap to the run before is the error.
import type { Values } from "../../../engine/engine.js";
import { subarray } from "../../../engine/values.js";
import type { Job } from "../../tool.js";
import { unstableGain } from "./equations.js";
import { ORDER } from "./exponential-step.js";
import { march, type Run } from "./march.js";
import { firstPlan, modesOf, type Plan, stepsOf, workOf } from "./plan.js";
import { largest, type Problem } from "./problem.js";
import { isAffordable, outOfReach } from "./reach.js";
import {
  balanced,
  checkOf,
  coarsely,
  faster,
  fasterEverywhere,
  finer,
  fitted,
  hasBlownUp,
  isAtRounding,
  lossOf,
  topOf,
  wider,
} from "./replan.js";
import { gridOn } from "./spectrum.js";
import { accuracyFor } from "./survey.js";

const [MOST_CHECKS, MOST_STALLS] = [6, 2];
/** The search ends once so many runs have blown up, and have taken so much work. */
const [MANY_BLOW_UPS, MUCH_WASTE] = [4, 2 ** 26];
/**
 * Two runs that both lose a soliton agree where it should be. So all over the core they must agree to this share of
 * the peak.
 */
const ALIKE = 0.01;
/** The step is set for this share of the accuracy. */
const AIM = 0.7;
/** A tail of this many roundings is noise. */
const ROUNDING = 1e4;
/** Long steps show less than the full order. */
const SEEN_ORDER = ORDER - 0.5;

/** NaN if any entry is. */
function gapBetween(x: Values, y: Values): number {
  let gap = 0;
  for (let j = 0; j < x.re.length; j++) {
    const re = x.re[j] - y.re[j];
    const im = x.im && y.im ? x.im[j] - y.im[j] : 0;
    gap = Math.max(gap, re * re + im * im);
  }
  return Math.sqrt(gap);
}

export interface Verdict {
  readonly run: Run;
  readonly error: number;
}

/** The methods that give a run give undefined once nothing better is within reach. */
class Search {
  private readonly accuracy: number;
  private readonly first: Plan;
  private readonly probes: Float64Array;
  /** The most that the top of a spectrum should hold, as a share of the peak. */
  private tail: number;
  /** The last run that stayed finite, if any has. */
  private latest: Run | undefined;
  private runs = 0;
  private blowUps = 0;
  private waste = 0;

  constructor(
    private readonly job: Job,
    private readonly problem: Problem,
  ) {
    this.accuracy = accuracyFor(job.tolerance, problem.peak);
    const gain = largest(problem.members, ({ crossingGain }) => crossingGain);
    this.tail = Math.max(this.accuracy / problem.peak / gain, ROUNDING * job.engine.epsilon);
    this.first = firstPlan(problem, job.tolerance);
    if (!isAffordable(this.first)) throw outOfReach(problem, this.first);
    this.probes = gridOn(problem.core, Math.min(4096, Math.max(256, modesOf(this.first) / 2)));
  }

  async find(): Promise<Verdict> {
    const { equation, level, duration } = this.problem;
    if (Number.EPSILON * unstableGain(equation, level, duration) > 1) {
      this.job.fail("By the last time, rounding errors alone have grown as large as the level.");
      return { run: await this.run(this.first), error: Infinity };
    }
    let base = await this.setStep();
    let best: Verdict | undefined;
    for (let checks = 1, stalls = 0, last = Infinity; base; checks++) {
      const check = await this.run(checkOf(this.problem, base.plan));
      // No gap shows a harmonic that both runs drop.
      const loss = lossOf(check) * this.problem.peak;
      const distance = Math.max(this.distance(base, check), loss);
      const error = Math.max(this.errorOf(base, check), loss);
      if (distance <= this.accuracy) return { run: check, error };
      if (error < (best?.error ?? Infinity)) best = { run: check, error };
      if (distance > last / 2) stalls++;
      last = distance;
      base = stalls < MOST_STALLS && checks < MOST_CHECKS ? await this.mend(base, check, checks === 1) : undefined;
    }
    if (best) return best;
    this.job.fail("No resolution within reach is fine enough.");
    // The runs so far share one domain, so their gap can be far below their error.
    return { run: this.latest ?? (await this.run(this.first)), error: Infinity };
  }

  private async run(plan: Plan): Promise<Run> {
    this.job.control.begin(`run ${++this.runs}: ${stepsOf(plan)} steps of up to ${modesOf(plan)} modes`);
    const run = await march(this.job, this.problem, plan, this.probes);
    if (hasBlownUp(run)) [this.blowUps, this.waste] = [this.blowUps + 1, this.waste + workOf(plan)];
    if (!hasBlownUp(run) || !this.latest) this.latest = run;
    return run;
  }

  /** The largest gap at the probes, as a share of what is allowed there. */
  private unlikeness(one: Run, other: Run): number {
    const length = 2 * this.probes.length;
    return largest(this.problem.members.entries(), ([j, { peak }]) => {
      const [x, y] = [one, other].map(({ probed }) => subarray(probed, j * length, (j + 1) * length));
      return gapBetween(x, y) / Math.max(ALIKE * peak, this.accuracy);
    });
  }

  /** In a period the errors of the step stay and run round, so two runs may well agree at a few points by accident. */
  private gap(one: Run, other: Run): number {
    return Math.max(gapBetween(one.q, other.q), this.problem.isPeriodic ? gapBetween(one.probed, other.probed) : 0);
  }

  /** Two runs agree if this is within the accuracy. */
  private distance(one: Run, other: Run): number {
    return Math.max(this.gap(one, other), this.accuracy * this.unlikeness(one, other));
  }

  private errorOf(one: Run, other: Run): number {
    // Two runs can share their rounding errors by accident.
    const rounding = 4 * Number.EPSILON * this.problem.peak * (stepsOf(other.plan) + modesOf(other.plan));
    const gap = Math.max(this.gap(one, other), rounding);
    return this.unlikeness(one, other) <= 1 ? gap : Math.max(gap, gapBetween(one.probed, other.probed));
  }

  /** Runs the plan, and then finer ones, until one is stable and the top of its spectrum is at most `allowed`. */
  private async resolve(plan: Plan, allowed = 3 * this.tail): Promise<Run | undefined> {
    const { problem } = this;
    for (let next = plan; isAffordable(next) && (this.blowUps < MANY_BLOW_UPS || this.waste < MUCH_WASTE); ) {
      const run = await this.run(next);
      // A blow-up fills the spectrum whatever its cause. So shorter steps and more modes are tried in turn.
      if (hasBlownUp(run)) {
        next = this.blowUps % 2 ? fasterEverywhere(next, 2) : finer(problem, next, run, 0.01);
      } else if (topOf(run) > allowed) next = finer(problem, next, run, this.tail);
      else return run;
    }
    return undefined;
  }

  /** Starts from a pilot run, and shortens the step until pairs of runs say that it is short enough. */
  private async setStep(): Promise<Run | undefined> {
    const { problem, accuracy } = this;
    const pilot = await this.resolve(this.first, 0.01);
    let run = pilot && (await this.resolve(fitted(problem, balanced(pilot, 8), pilot, this.tail), 100 * this.tail));
    for (let factor = 2, stalls = 0, last = Infinity, isFinal = false; run && stalls < MOST_STALLS; ) {
      const before = run;
      run = await this.resolve(fitted(problem, faster(balanced(run, 1), factor), run, this.tail));
      if (!run || isFinal) return run;
      const distance = this.distance(before, run);
      const needed = (distance / (factor ** SEEN_ORDER - 1) / (AIM * accuracy)) ** (1 / SEEN_ORDER);
      if (needed <= 1 || isAtRounding(run)) return run;
      if (!isAffordable(faster(run.plan, needed))) break;
      // A gap that shorter steps hardly close means that the solution amplifies what the cutoff drops.
      if (distance > last / 8) this.tail = Math.max(this.tail / 100, ROUNDING * this.job.engine.epsilon);
      if (distance > last / 2) stalls++;
      last = distance;
      isFinal = needed <= 4;
      factor = coarsely(isFinal ? needed : Math.min(4, needed / 2.5));
    }
    return undefined;
  }

  /** A third run, with the check's steps on the base's grid, tells which of the two fell short. */
  private async mend(base: Run, check: Run, isFirst: boolean): Promise<Run | undefined> {
    const { problem, accuracy } = this;
    // The check has the higher cutoff, so it is the first to become unstable.
    const isUnstable = hasBlownUp(check) || (isFirst && topOf(check) > 10 * this.tail);
    if (isUnstable) return this.resolve(fasterEverywhere(base.plan, 2));
    const between = await this.run({ ...base.plan, extra: check.plan.extra });
    const [inTime, inSpace] = [this.distance(base, between), this.distance(between, check)];
    const isStepLong = inTime > AIM * accuracy;
    // On the line the step also matters to the sponge, which the roughness does not see.
    if (isStepLong && problem.isPeriodic && isAtRounding(base)) return undefined;
    const factor = Math.min(4, ((2 * inTime) / (AIM * accuracy)) ** (1 / (ORDER - 1)));
    const plan = isStepLong ? fasterEverywhere(base.plan, coarsely(factor)) : base.plan;
    // Errors of the step leave waves that the two domains treat differently, which is no fault of the domain.
    if (isStepLong && inSpace < 0.3 * inTime) return this.resolve(plan);
    return this.resolve(wider(problem, plan, 1.5, problem.isPeriodic || !isFirst ? 1.5 : 1.1));
  }
}

export const refine = (job: Job, problem: Problem): Promise<Verdict> => new Search(job, problem).find();
