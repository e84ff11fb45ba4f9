// Turns an attempt into a result: puts its angles in the convention asked for, and measures those very angles.
import type { Context } from "../engine/context.js";
import { passesFor } from "../engine/lists.js";
import type { Placement } from "../engine/scheduler.js";
import { type Convention, FORMAT, type Phases, type Result, type SolveOptions, type Stats } from "../types.js";
import {
  type Canonical,
  findConvention,
  mapSteps,
  requireSuitable,
  stepsFromCanonical,
  stepsToCanonical,
  withPauses,
} from "./conventions/index.js";
import type { KnownDistance } from "./halves.js";
import { measure, measureSharply } from "./measure.js";
import { roundUp } from "./noise.js";
import { defaultTolerance } from "./options.js";
import type { Problem } from "./problem.js";

/** A problem, with what was asked of its solution. */
export interface Task {
  readonly problem: Problem;
  readonly convention: Convention;
  readonly tolerance: number;
  /** The tolerance is the default one, which gives way to the rounding of a convention's angles. */
  readonly mayWiden: boolean;
  readonly started: number;
}

export interface Attempt {
  readonly angles: Canonical;
  readonly method: Result["method"];
  readonly stats?: Partial<Stats>;
  readonly known?: KnownDistance | undefined;
}

export function makeTask(problem: Problem, options: SolveOptions, started: number): Task {
  const convention = options.convention ?? (problem.kind === "qsp" ? "wx-im" : "gqsp");
  requireSuitable(convention, problem.kind, problem.degree);
  const tolerance = options.tolerance ?? defaultTolerance(problem.degree);
  return { problem, convention, tolerance, mayWiden: options.tolerance === undefined, started };
}

export function passes(result: Result): boolean {
  return result.error <= result.tolerance;
}

/** The results of attempts of one kind, measured in one batch. They may miss their tolerance. */
export async function judge(
  placement: Placement,
  tasks: readonly Task[],
  attempts: readonly Attempt[],
): Promise<Result[]> {
  const { control } = placement;
  await control.checkpoint();
  const converting = mapSteps(attempts, ({ angles }, row) => stepsFromCanonical(angles, tasks[row].convention));
  const converted = await withPauses(converting, control);
  await control.checkpoint();
  const claiming = mapSteps(tasks, function* ({ problem, convention }, row) {
    const [phases, { angles }] = [converted[row], attempts[row]];
    return {
      problem,
      known: attempts[row].known,
      given: attempts[row].method === "closed-form",
      angles: phases === angles ? angles : yield* stepsToCanonical({ phases, convention, degree: problem.degree }),
    };
  });
  const claims = await withPauses(claiming, control);
  const errors = await measure(placement, claims);
  return tasks.map((task, row) => resultOf(placement, task, attempts[row], converted[row], errors[row]));
}

/** The same result, with the error from its residual's true peak. */
export async function sharpened(context: Context, problem: Problem, result: Result): Promise<Result> {
  const angles = await withPauses(stepsToCanonical(result), context.control);
  return { ...result, error: Math.min(result.error, await measureSharply(context, { angles, problem })) };
}

/**
 * For a result that misses the default tolerance though the angles met it before conversion: the same result with a
 * tolerance that it meets, if rounding each converted angle explains the miss.
 */
export function widen(task: Pick<Task, "convention" | "tolerance" | "mayWiden">, result: Result): Result {
  if (!task.mayWiden || !(result.error <= task.tolerance + roundingOf(result.phases))) return result;
  const tolerance = roundUp(result.error, 1);
  const { name } = findConvention(task.convention);
  const warning = `At this degree, Float64 angles in the ${name} convention hold the polynomial only to ${tolerance}.`;
  return { ...result, tolerance, warnings: [...(result.warnings ?? []), warning] };
}

/** The most that rounding every angle once can move the response. */
function roundingOf(phases: Phases): number {
  const lists = phases instanceof Float64Array ? [phases] : Object.values(phases).filter(ArrayBuffer.isView);
  let sum = 0;
  for (const list of lists as Float64Array[]) {
    const [even, odd] = passesFor(list.length).absoluteSums(list);
    sum += even + odd;
  }
  return sum * 2 ** -53;
}

function resultOf(placement: Placement, task: Task, attempt: Attempt, phases: Phases, error: number): Result {
  const { degree, lowestPower, scale, approximationError, origin, warnings } = task.problem;
  const { backend, reason, gpuStats } = placement;
  const seconds = (performance.now() - task.started) / 1000;
  return {
    format: FORMAT,
    convention: task.convention,
    degree,
    phases,
    ...(lowestPower !== undefined && { lowestPower }),
    scale,
    error,
    tolerance: task.tolerance,
    ...(approximationError !== undefined && { approximationError }),
    ...origin,
    method: attempt.method,
    backend,
    ...(reason !== undefined && { reason }),
    ...(warnings.length > 0 && { warnings: [...warnings] }),
    stats: { seconds, iterations: 0, ...attempt.stats, ...(gpuStats && { gpu: gpuStats() }) },
  };
}
