// Solves one problem: checks it, places it on a backend, and rounds its angles where that is asked for.
import type { Control } from "../control.js";
import type { Scheduler } from "../engine/scheduler.js";
import { recycle } from "../engine/spares.js";
import { InputError, ToleranceError } from "../errors.js";
import type { Polynomial, Result, SolveOptions } from "../types.js";
import { roundResult, stepOf } from "./bits.js";
import { makeTask, type Task } from "./judge.js";
import { requireMemory } from "./memory.js";
import { checkMethod, REACH } from "./methods.js";
import { defaultTolerance } from "./options.js";
import { readProblem } from "./problem.js";
import { Search } from "./search.js";

/** With no tolerance named, angles that are about to be rounded may miss by this share of one step. */
const SHARE_OF_STEP = 1 / 16;

/** Makes every check that needs no engine. */
export async function prepareTask(
  scheduler: Scheduler,
  polynomial: Polynomial,
  options: SolveOptions,
  control: Control,
): Promise<Task> {
  const started = performance.now();
  const { scale = 1, tolerance } = options;
  const problem = await readProblem(polynomial, scale, control, { tolerance });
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
  const result = await scheduler.run(job, control, async (placement) => {
    const search = (sought: Task): Promise<Result> =>
      new Search(placement, sought, options, scheduler.options.threads).run();
    const { bits, tolerance } = options;
    if (bits === undefined) return search(task);
    const enough = tolerance ?? (bits === "auto" ? 0 : SHARE_OF_STEP * stepOf(bits));
    return roundResult(placement, task.problem, await searchToRound(search, task, enough), bits, tolerance);
  });
  recycle(task.problem.b);
  return result;
}

/**
 * Angles to round. They are found to the default tolerance where that can be done, so that they are the same whatever
 * tolerance is named, and leave all of it to the rounding. Otherwise an error of `enough` will do.
 */
async function searchToRound(search: (task: Task) => Promise<Result>, task: Task, enough: number): Promise<Result> {
  const { problem } = task;
  const tolerance = defaultTolerance(problem.degree);
  if (problem.stray < tolerance) {
    try {
      return await search({ ...task, problem: { ...problem, noiseTolerance: tolerance }, tolerance, mayWiden: true });
    } catch (error) {
      if (!(error instanceof InputError || error instanceof ToleranceError) || enough <= tolerance) throw error;
    }
  }
  return search({ ...task, tolerance: enough, mayWiden: false });
}
