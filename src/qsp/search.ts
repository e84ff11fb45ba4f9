// The search for verified angles: a first attempt by the method asked for, then whatever may mend a missed tolerance.
import { onHost } from "../engine/context.js";
import type { Values } from "../engine/engine.js";
import type { Placement } from "../engine/scheduler.js";
import { recycle } from "../engine/spares.js";
import { addMultiple, scaled } from "../engine/values.js";
import { ToleranceError } from "../errors.js";
import { defectGoal } from "../nlft/complete.js";
import { treeRounding } from "../nlft/rounding.js";
import { isVeryLong } from "../nlft/weiss.js";
import type { Method, Result, SolveOptions } from "../types.js";
import { allFinite, anglesOfSequence } from "./angles.js";
import { requireBounded } from "./bounded.js";
import { findConvention } from "./conventions/index.js";
import { type DirectMethod, findSequence, type Sequence } from "./direct.js";
import type { KnownDistance } from "./halves.js";
import { fixedPoint } from "./iterative/fixed-point.js";
import { type Iteration, iterate, type Run } from "./iterative/iterate.js";
import { lbfgs } from "./iterative/lbfgs.js";
import { newton } from "./iterative/newton.js";
import { type Attempt, judge, passes, sharpened, type Task, widen } from "./judge.js";
import { GRID_SLACK, type Measurement, measureWithResidual } from "./measure.js";
import { REACH } from "./methods.js";
import { LARGEST_ADVISED, roundUp } from "./noise.js";
import { defaultTolerance } from "./options.js";
import { wrongOnGpu } from "./spot-check.js";

type IterativeMethod = Exclude<Method, DirectMethod | "auto">;

/** `auto` turns to Newton's method up to this degree, where a step takes seconds. */
const HIGHEST_NEWTON_DEGREE = 2 ** 13;
const EXACT_CONVENTIONS = ["wx-im", "reduced", "gqsp"];
const MOST_CORRECTIONS = 3;
/** A correction that cannot magnify the residual this much would gain too little. */
const LEAST_MAGNIFICATION = 3;
/** The distances from 1 at which a shrunk polynomial is tried. */
const SHARES_OF_LEEWAY = [0.5, 0.9];
const LOOSER_BY = [10, 1e3, 1e6];
/** At this share of a polynomial bounded by 1, Weiss's completion always serves. */
const SAFE_SCALE = 0.999;
/** Another tolerance means other rounding, so the one advised is this many times the error that was reached. */
const ROOM = 1.5;

interface DirectRun {
  readonly fallback?: DirectMethod | undefined;
  readonly thorough?: boolean;
  /** The multiple of the polynomial to invert. */
  readonly shrink?: number;
  /** What to complete it to. */
  readonly tolerance?: number;
}

/** The inverse transform that a direct method, or `auto`, stands for. */
export function directMethod(method: Method, placement: Placement): DirectMethod | undefined {
  if (method === "auto") return placement.preferSplit ? "nlfft-split" : "nlfft";
  return REACH[method].iterative ? undefined : (method as DirectMethod);
}

export class Search {
  private best: { attempt: Attempt; result: Result; onHost: Measurement } | undefined;
  private verified: Result | undefined;
  /** Why the tolerance was missed, and what to do about it, where that is known. */
  private advice: string | undefined;
  private peak: Promise<number> | undefined;

  constructor(
    private readonly placement: Placement,
    private readonly task: Task,
    private readonly options: SolveOptions,
    private readonly threads: number | undefined,
  ) {}

  async run(): Promise<Result> {
    await this.seek();
    if (this.verified) return this.verified;
    const advice = this.advice ?? (await this.findAdvice());
    const best = this.best?.result;
    const reached = best ? `The error is ${best.error.toExponential(1)}` : "No finite angles were found";
    throw new ToleranceError(`${reached}, and the tolerance is ${this.task.tolerance}. ${advice}`, best);
  }

  private async seek(): Promise<void> {
    const { method = "auto" } = this.options;
    const { closedForm, degree } = this.task.problem;
    // A closed form need not be symmetric, and `reduced` holds no other phases.
    if (method === "auto" && closedForm?.length === degree + 1 && this.task.convention !== "reduced") {
      await this.offer({ angles: closedForm, method: "closed-form" });
    }
    const direct = directMethod(method, this.placement);
    if (!direct) await this.runNamedIteration(method as IterativeMethod);
    else if (!this.verified) {
      // Where `auto` chose to split, the chain stands behind it: that one has no system to be ill-conditioned.
      const fallback = method === "auto" && direct === "nlfft-split" ? "nlfft" : undefined;
      const ran = await this.runDirect(direct, { fallback });
      if (fallback && ran !== fallback && !this.settled()) await this.runDirect(fallback);
      if (!this.settled()) await this.runShrunk(fallback ?? direct);
    }
    if (method === "auto" && !this.settled()) await this.polish();
  }

  /** For a miss near 1: the first looser tolerance that is met, found by solving to it. */
  private async findAdvice(): Promise<string> {
    const { placement, task, options, threads } = this;
    const cause = "The polynomial is too near 1 for this degree";
    const other = options.method && options.method !== "auto" ? "try --method auto, or " : "";
    for (const looser of LOOSER_BY) {
      const tolerance = roundUp(0.99 * looser * task.tolerance, 1);
      if (tolerance > LARGEST_ADVISED) break;
      const search = new Search(placement, { ...task, tolerance, mayWiden: false }, options, threads);
      await search.seek();
      if (!search.verified) continue;
      if (this.best && search.verified.error < this.best.result.error) {
        this.best.result = { ...search.verified, tolerance: task.tolerance };
      }
      return `${cause}: ${other}use --tolerance ${tolerance.toExponential()}.`;
    }
    return `${cause}: ${other}use --scale ${Number((SAFE_SCALE * task.problem.factor).toPrecision(6))}.`;
  }

  /** Verified, or held back by nothing but rounding that no method can avoid. */
  private settled(): boolean {
    if (this.verified) return true;
    const floor = 8 * treeRounding(this.placement.host.epsilon, this.task.problem.degree + 1);
    const { stray } = this.task.problem;
    if (!this.best || this.best.onHost.error > Math.max(stray + floor, this.task.tolerance / 4)) return false;
    const cause =
      stray > floor
        ? `Terms that QSP cannot produce come to ${stray.toExponential(1)}`
        : "Float64 angles in this convention and at this degree cannot do better";
    this.advice = `${cause}: raise --tolerance to ${roundUp(ROOM * this.best.result.error).toExponential()}.`;
    return true;
  }

  /** Verifies an attempt. One that misses is measured again on the host, before conversion, and kept if it is best. */
  private async offer(attempt: Attempt): Promise<void> {
    const { placement, task } = this;
    let [result] = await judge(placement, [task], [attempt]);
    const host = { ...placement, ...onHost(placement) };
    // A GPU's own rounding may be all that is wrong.
    if (!passes(result) && placement.engine !== placement.host) [result] = await judge(host, [task], [attempt]);
    const isNearMiss = !passes(result) && result.error <= GRID_SLACK * task.tolerance;
    if (isNearMiss && !isVeryLong(task.problem.degree + 1)) result = await sharpened(host, task.problem, result);
    if (!passes(result)) {
      const measurement = await measureWithResidual(host, { angles: attempt.angles, problem: task.problem });
      if (measurement.error <= task.tolerance) result = widen(task, result);
      if (measurement.error < (this.best?.onHost.error ?? Infinity))
        this.best = { attempt, result, onHost: measurement };
    }
    if (passes(result)) this.verified = result;
  }

  /** Gives the method that ran. That is `fallback`, if there is one, for a target that needs Wilson's completion. */
  private async runDirect(wanted: DirectMethod, how: DirectRun = {}): Promise<DirectMethod> {
    const { problem } = this.task;
    const { fallback, thorough = false, shrink = 1, tolerance = this.task.tolerance } = how;
    const aim = scaled(problem.b, shrink);
    const methodAfter = (completion: Sequence["method"]): DirectMethod =>
      completion === "wilson" ? (fallback ?? wanted) : wanted;
    // Only these conventions give the angles back exactly, as a distance that is measured beforehand needs.
    const exact = EXACT_CONVENTIONS.includes(findConvention(this.task.convention).name);
    const sequenceOf = (b: Values): Promise<Sequence> =>
      findSequence(this.placement, { ...problem, b }, methodAfter, tolerance, {
        measuring: exact && b === problem.b,
        thorough,
      });
    const first = await sequenceOf(aim);
    const method = methodAfter(first.method);
    const offer = async (gamma: Values, known?: KnownDistance): Promise<void> => {
      const angles = await anglesOfSequence(problem, gamma, this.placement.control);
      if (angles) await this.offer({ angles, method, stats: { completion: first.method }, known });
    };
    await offer(first.gamma, first.known);
    if (this.settled()) {
      recycle(first.gamma);
      return method;
    }
    // A defect that is not small beside 1 - |b|^2 says nothing of the completion.
    if (first.method === "weiss" && !(first.headroom > defectGoal(tolerance))) return method;
    if (first.method === "weiss" && this.farOffOnGpu()) {
      if (fallback) return method;
      // Where Weiss's completion served, only a faulty device is out by this much.
      throw wrongOnGpu(this.best?.onHost.error ?? Infinity);
    }

    // A Newton step, with the solver as its own inverse Jacobian. The residual is magnified before it is added to
    // the target, and the change in the layers shrunk again, which shrinks the solver's rounding with it.
    let { gamma } = first;
    for (let round = 0; round < MOST_CORRECTIONS && this.best && !this.settled(); round++) {
      const { error, residual } = this.best.onHost;
      const magnification = Math.sqrt(first.headroom / error) / 2;
      if (!(magnification >= LEAST_MAGNIFICATION)) break;
      const moved = await sequenceOf(addMultiple(aim, magnification, residual));
      gamma = addMultiple(gamma, 1 / magnification, addMultiple(moved.gamma, -1, first.gamma));
      await offer(gamma);
      if (this.best.onHost.error > error / 2) break;
    }
    // Corrections mend a completion that is a little off. One that was never measured may be off by more.
    if (!thorough && first.defect === Infinity && !isVeryLong(problem.degree + 1) && !this.settled()) {
      return this.runDirect(wanted, { ...how, thorough: true });
    }
    return method;
  }

  private findPeak(): Promise<number> {
    this.peak ??= requireBounded(this.task.problem, this.placement.control);
    return this.peak;
  }

  /** What the polynomial's noise leaves of the tolerance. */
  private async leeway(): Promise<number> {
    return this.task.tolerance - this.task.problem.stray - Math.max(0, (await this.findPeak()) - 1);
  }

  /**
   * Where the polynomial is about 1 on a whole stretch, its noise is all that 1 - |b|^2 holds. Shrinking it gives the
   * completion something to work on, and shows in the error. It moves as little as serves.
   */
  private async runShrunk(method: DirectMethod): Promise<void> {
    const [peak, leeway] = [await this.findPeak(), await this.leeway()];
    const least = Math.max(peak - 1, defaultTolerance(this.task.problem.degree) / 2);
    const distances = [...(least < leeway / 4 ? [least] : []), ...SHARES_OF_LEEWAY.map((share) => share * leeway)];
    for (const distance of distances) {
      if (!(distance > 0 && peak > 1 - distance) || this.settled()) continue;
      await this.runDirect(method, { shrink: (1 - distance) / peak, tolerance: distance, thorough: true });
    }
  }

  private farOffOnGpu(): boolean {
    const error = this.best?.onHost.error ?? Infinity;
    return this.placement.engine !== this.placement.host && !(error < Math.max(1e-6, 100 * this.task.tolerance));
  }

  private async runNamedIteration(method: IterativeMethod): Promise<void> {
    const { placement, task, threads } = this;
    const peak = await this.findPeak();
    const iterations: Record<IterativeMethod, () => Iteration> = {
      fpi: () => fixedPoint(false),
      ffpi: () => fixedPoint(true),
      newton: () => newton(task.problem.degree, placement.control, threads),
      lbfgs: () => lbfgs(task.problem, Math.min(1, peak), placement.control),
    };
    const { ending, steps } = await this.runIteration(placement, method, iterations[method]());
    const what =
      ending === "capped"
        ? `The method ${method} reached its cap of ${steps} steps (--max-iterations).`
        : `The method ${method} does not converge on this polynomial; it was stopped after ${steps} steps.`;
    if (!this.settled()) this.advice = `${what} Use --method nlfft, or auto.`;
  }

  /** Newton's method has no floor near 1. It starts from the best attempt, and from zero if that leads nowhere. */
  private async polish(): Promise<void> {
    const { kind, degree } = this.task.problem;
    if (kind !== "qsp" || degree > HIGHEST_NEWTON_DEGREE) return;
    const host = { ...this.placement, ...onHost(this.placement) };
    const iteration = newton(degree, host.control, this.threads);
    if (this.best) await this.runIteration(host, "newton", iteration, this.best.attempt.angles as Float64Array);
    if (!this.settled()) await this.runIteration(host, "newton", iteration);
  }

  private async runIteration(
    placement: Placement,
    method: IterativeMethod,
    iteration: Iteration,
    start?: Float64Array,
  ): Promise<{ ending: Run["ending"]; steps: number }> {
    const { problem } = this.task;
    const [peak, leeway] = [await this.findPeak(), await this.leeway()];
    // No phases give an excess over 1, so an iteration that aimed at one would never settle.
    const overshoots = peak - 1 > leeway / 16;
    const aim = overshoots ? { ...problem, b: scaled(problem.b, 1 / peak) } : problem;
    const goal = (overshoots && leeway > 0 ? leeway : this.task.tolerance - problem.stray) / 2;
    const settings = { goal, cap: this.options.maxIterations, start };
    const { phases, residuals, ending } = await iterate(placement, aim, iteration, settings);
    const steps = residuals.length - 1;
    if (allFinite(phases)) await this.offer({ angles: phases, method, stats: { iterations: steps, residuals } });
    return { ending, steps };
  }
}
