// Solves one problem: a first attempt by the method asked for, then whatever may mend a missed tolerance.
import type { Control } from "../control.js";
import { onHost } from "../engine/context.js";
import type { Values } from "../engine/engine.js";
import type { Placement, Scheduler } from "../engine/scheduler.js";
import { recycle } from "../engine/spares.js";
import { addMultiple } from "../engine/values.js";
import { ToleranceError } from "../errors.js";
import { treeRounding } from "../nlft/rounding.js";
import { isVeryLong } from "../nlft/weiss.js";
import type { Method, Polynomial, Result, SolveOptions } from "../types.js";
import { allFinite, anglesOfSequence } from "./angles.js";
import { requireBounded } from "./bounded.js";
import { findConvention } from "./conventions/index.js";
import { type DirectMethod, findSequence, type Sequence } from "./direct.js";
import type { KnownDistance } from "./halves.js";
import { fixedPoint } from "./iterative/fixed-point.js";
import { type Iteration, iterate, type Run } from "./iterative/iterate.js";
import { lbfgs } from "./iterative/lbfgs.js";
import { newton } from "./iterative/newton.js";
import { type Attempt, judge, makeTask, passes, type Task, widen } from "./judge.js";
import { type Measurement, measureWithResidual } from "./measure.js";
import { requireMemory } from "./memory.js";
import { checkMethod, REACH } from "./methods.js";
import { readProblem } from "./problem.js";
import { wrongOnGpu } from "./spot-check.js";

type IterativeMethod = Exclude<Method, DirectMethod | "auto">;

/** `auto` turns to Newton's method up to this degree, where a step takes seconds. */
const HIGHEST_NEWTON_DEGREE = 2 ** 13;
const EXACT_CONVENTIONS = ["wx-im", "reduced", "gqsp"];
const MOST_CORRECTIONS = 3;
/** A correction that cannot magnify the residual this much would gain too little. */
const LEAST_MAGNIFICATION = 3;

/** The inverse transform that a direct method, or `auto`, stands for. */
export function directMethod(method: Method, placement: Placement): DirectMethod | undefined {
  if (method === "auto") return placement.preferSplit ? "nlfft-split" : "nlfft";
  return REACH[method].iterative ? undefined : (method as DirectMethod);
}

/** Makes every check that needs no engine. */
export async function prepareTask(
  scheduler: Scheduler,
  polynomial: Polynomial,
  options: SolveOptions,
  control: Control,
): Promise<Task> {
  const started = performance.now();
  const problem = await readProblem(polynomial, options.scale ?? 1, control);
  checkMethod(options.method ?? "auto", problem, scheduler.options.backend);
  const task = makeTask(problem, options, started);
  requireMemory(problem, scheduler.options.backend);
  return task;
}

/** On success the task is used up. */
export async function solveTask(
  scheduler: Scheduler,
  task: Task,
  options: SolveOptions,
  control: Control,
): Promise<Result> {
  const job = { length: task.problem.degree + 1, count: 1, autoOnHost: REACH[options.method ?? "auto"].hostOnly };
  const result = await scheduler.run(job, control, (placement) =>
    new Search(placement, task, options, scheduler.options.threads).run(),
  );
  recycle(task.problem.b);
  return result;
}

class Search {
  private best: { attempt: Attempt; result: Result; onHost: Measurement } | undefined;
  private verified: Result | undefined;
  /** Why the tolerance was missed, and what to do about it. */
  private advice = "";

  constructor(
    private readonly placement: Placement,
    private readonly task: Task,
    private readonly options: SolveOptions,
    private readonly threads: number | undefined,
  ) {}

  async run(): Promise<Result> {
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
      const ran = await this.runDirect(direct, fallback);
      if (fallback && ran !== fallback && !this.settled()) await this.runDirect(fallback);
    }
    if (method === "auto" && !this.settled()) await this.polish();
    if (this.verified) return this.verified;

    const best = this.best?.result;
    const reached = best ? `The error is ${best.error.toExponential(1)}` : "No finite angles were found";
    throw new ToleranceError(`${reached}, and the tolerance is ${this.task.tolerance}. ${this.advice}`.trim(), best);
  }

  /** Verified, or held back by nothing but rounding that no method can avoid. */
  private settled(): boolean {
    if (this.verified) return true;
    const floor = 8 * treeRounding(this.placement.host.epsilon, this.task.problem.degree + 1);
    if (!this.best || this.best.onHost.error > Math.max(floor, this.task.tolerance / 4)) return false;
    this.advice = "Float64 angles in this convention and at this degree cannot do better: raise --tolerance.";
    return true;
  }

  /** Verifies an attempt. One that misses is measured again on the host, before conversion, and kept if it is best. */
  private async offer(attempt: Attempt): Promise<void> {
    const { placement, task } = this;
    let [result] = await judge(placement, [task], [attempt]);
    const host = { ...placement, ...onHost(placement) };
    // A GPU's own rounding may be all that is wrong.
    if (!passes(result) && placement.engine !== placement.host) [result] = await judge(host, [task], [attempt]);
    if (!passes(result)) {
      const measurement = await measureWithResidual(host, { angles: attempt.angles, problem: task.problem });
      if (measurement.error <= task.tolerance) result = widen(task, result);
      if (measurement.error < (this.best?.onHost.error ?? Infinity))
        this.best = { attempt, result, onHost: measurement };
    }
    if (passes(result)) this.verified = result;
  }

  /** Gives the method that ran. That is `fallback`, if there is one, for a target that needs Wilson's completion. */
  private async runDirect(wanted: DirectMethod, fallback?: DirectMethod, thorough = false): Promise<DirectMethod> {
    const { problem, tolerance } = this.task;
    const methodAfter = (completion: Sequence["method"]): DirectMethod =>
      completion === "wilson" ? (fallback ?? wanted) : wanted;
    // Only these conventions give the angles back exactly, as a distance that is measured beforehand needs.
    const exact = EXACT_CONVENTIONS.includes(findConvention(this.task.convention).name);
    const sequenceOf = (b: Values): Promise<Sequence> =>
      findSequence(this.placement, { ...problem, b }, methodAfter, tolerance, {
        measuring: exact && b === problem.b,
        thorough,
      });
    const first = await sequenceOf(problem.b);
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
      const moved = await sequenceOf(addMultiple(problem.b, magnification, residual));
      gamma = addMultiple(gamma, 1 / magnification, addMultiple(moved.gamma, -1, first.gamma));
      await offer(gamma);
      if (this.best.onHost.error > error / 2) break;
    }
    // Corrections mend a completion that is a little off. One that was never measured may be off by more.
    if (!thorough && first.defect === Infinity && !isVeryLong(problem.degree + 1) && !this.settled()) {
      return this.runDirect(wanted, fallback, true);
    }
    if (first.method === "wilson") {
      const other = this.options.method && this.options.method !== "auto" ? "try --method auto, " : "";
      this.advice = `The polynomial is too near 1 for this degree: ${other}lower --scale, or raise --tolerance.`;
    }
    return method;
  }

  private farOffOnGpu(): boolean {
    const error = this.best?.onHost.error ?? Infinity;
    return this.placement.engine !== this.placement.host && !(error < Math.max(1e-6, 100 * this.task.tolerance));
  }

  private async runNamedIteration(method: IterativeMethod): Promise<void> {
    const { placement, task, threads } = this;
    const peak = await requireBounded(task.problem, placement.control);
    const iterations: Record<IterativeMethod, () => Iteration> = {
      fpi: () => fixedPoint(false),
      ffpi: () => fixedPoint(true),
      newton: () => newton(task.problem.degree, placement.control, threads),
      lbfgs: () => lbfgs(task.problem, peak, placement.control),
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
    const { problem, tolerance } = this.task;
    const goal = (tolerance - problem.stray) / 2;
    const settings = { goal, cap: this.options.maxIterations, start };
    const { phases, residuals, ending } = await iterate(placement, problem, iteration, settings);
    const steps = residuals.length - 1;
    if (allFinite(phases)) await this.offer({ angles: phases, method, stats: { iterations: steps, residuals } });
    return { ending, steps };
  }
}
