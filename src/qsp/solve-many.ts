// Many polynomials in one call. Those of like size share every operation; any that needs more is solved alone.
import { Control } from "../control.js";
import { upload, withSpace } from "../engine/context.js";
import { transformSize } from "../engine/rows.js";
import type { Placement, Scheduler } from "../engine/scheduler.js";
import { recycle } from "../engine/spares.js";
import { longest, subarray } from "../engine/values.js";
import { BackendError, InputError, PhasewrightError } from "../errors.js";
import { defectGoal } from "../nlft/complete.js";
import { weiss } from "../nlft/weiss.js";
import type { Method, Outcome, Polynomial, Result, SolveOptions } from "../types.js";
import { anglesOfSequence, layersNeeded } from "./angles.js";
import { type DirectMethod, INVERSES } from "./direct.js";
import { type Attempt, judge, passes, type Task } from "./judge.js";
import { REACH } from "./methods.js";
import { writeTargets } from "./problem.js";
import { directMethod } from "./search.js";
import { prepareTask, solveTask } from "./solve.js";

/** Coefficients in one batch, padding included. */
const BATCH_NUMBERS = 2 ** 20;
/** After this many, the backend is taken to be gone, and the remaining polynomials get its error untried. */
const MOST_FAULTS_IN_A_ROW = 4;

export async function solveMany(
  scheduler: Scheduler,
  polynomials: readonly Polynomial[],
  options: SolveOptions,
): Promise<Outcome[]> {
  if (!Array.isArray(polynomials)) throw new InputError("solveMany takes an array of polynomials.");
  const { method = "auto", signal } = options;
  const [overall, control] = [new Control(options), new Control({ signal })];
  const outcomes = new Array<Outcome>(polynomials.length);
  let settled = 0;
  const settle = (index: number, outcome: Outcome): void => {
    outcomes[index] = outcome;
    settled++;
  };
  /** A fault stays with its polynomial. An abort ends the call. */
  const blame = (index: number, error: unknown): void => {
    if (!(error instanceof PhasewrightError)) throw error;
    settle(index, { ok: false, error });
  };

  const tasks = new Map<number, Task>();
  const prepared = await Promise.allSettled(
    Array.from(polynomials, (p) => prepareTask(scheduler, p, options, control)),
  );
  prepared.forEach((entry, index) => {
    if (entry.status === "fulfilled") tasks.set(index, entry.value);
    else blame(index, entry.reason);
  });

  let faults: BackendError[] = [];
  const watchBackend = async <T>(work: () => Promise<T>): Promise<T> => {
    if (faults.length >= MOST_FAULTS_IN_A_ROW) throw faults[0];
    try {
      const value = await work();
      faults = [];
      return value;
    } catch (error) {
      if (error instanceof BackendError) faults.push(error);
      throw error;
    }
  };

  overall.begin("solving");
  for (const batch of batchesOf(tasks, options)) {
    const members = batch.map(([, task]) => task);
    const job = { length: longest(members.map((task) => task.problem.b)), count: batch.length };
    let results: (Result | undefined)[] = [];
    try {
      const together = (placement: Placement): Promise<typeof results> => solveBatch(placement, members, method);
      if (batch.length > 1) results = await watchBackend(() => scheduler.run(job, control, together));
    } catch (error) {
      // Its members may still fit the backend one at a time.
      if (!(error instanceof BackendError)) throw error;
    }
    for (const [row, [index, task]] of batch.entries()) {
      const found = results[row];
      if (found) {
        recycle(task.problem.b);
        settle(index, { ok: true, result: found });
        continue;
      }
      try {
        settle(index, { ok: true, result: await watchBackend(() => solveTask(scheduler, task, options, control)) });
      } catch (error) {
        blame(index, error);
      }
      await overall.checkpoint(settled / polynomials.length);
    }
    await overall.checkpoint(settled / polynomials.length);
  }
  if (faults.length > 0 && !outcomes.some((outcome) => outcome.ok)) throw faults[0];
  return outcomes;
}

type Batch = [index: number, task: Task][];

function batchesOf(tasks: Map<number, Task>, { method = "auto", bits }: SolveOptions): Batch[] {
  const batches: Batch[] = [];
  const open = new Map<string, Batch>();
  const shared = !REACH[method].iterative && method !== "riemann-hilbert" && bits === undefined;
  for (const [index, task] of tasks) {
    const { kind, b, closedForm } = task.problem;
    const size = transformSize(b.re.length);
    const key = shared && !closedForm ? `${kind} ${b.im ? "complex" : "real"} ${size}` : `alone ${index}`;
    let batch = open.get(key);
    if (!batch || (batch.length + 1) * size > BATCH_NUMBERS) {
      batch = [];
      open.set(key, batch);
      batches.push(batch);
    }
    batch.push([index, task]);
  }
  return batches;
}

/** The verified results, with gaps for the rest. Padding a polynomial with zeros leaves its layers as they are. */
async function solveBatch(placement: Placement, tasks: Task[], requested: Method): Promise<(Result | undefined)[]> {
  const method = directMethod(requested, placement) as DirectMethod;
  const targets = tasks.map((task) => task.problem.b);
  const length = longest(targets);
  const layers = layersNeeded({ kind: tasks[0].problem.kind, degree: length - 1 });
  const stats = { completion: "weiss" } as const;
  const goal = defectGoal(tasks.reduce((least, task) => Math.min(least, task.tolerance), Infinity));

  const attempts = new Map<number, Attempt>();
  await withSpace(placement, targets[0], tasks.length, async (space) => {
    const b = space.dirtyRows(length);
    writeTargets(placement.engine, b, tasks[0].problem.kind, targets);
    const rows = space.rows(layers);
    const { a, outcomes: completions } = await weiss(placement, space, b, goal, { length: layers });
    const pair = { a, b };
    if (completions.some(({ converged }) => !converged)) {
      // A row that is no true pair could keep the whole batch's conjugate gradients running. It becomes (1, 0).
      const kept = upload(space, { re: Float64Array.from(completions, ({ converged }) => Number(converged)) });
      const dropped = upload(space, { re: Float64Array.from(completions, ({ converged }) => Number(!converged)) });
      placement.engine.combine(pair.a, { rows: pair.a, over: kept }, { rows: dropped });
      placement.engine.combine(pair.b, { rows: pair.b, over: kept });
    }
    await INVERSES[method](placement, pair, rows);
    const [gamma] = await placement.engine.read(rows);
    for (let row = 0; row < tasks.length; row++) {
      if (!completions[row].converged) continue;
      const { problem } = tasks[row];
      const own = subarray(gamma, row * layers, row * layers + layersNeeded(problem));
      const angles = await anglesOfSequence(problem, own, placement.control);
      if (angles) attempts.set(row, { angles, method, stats });
    }
    recycle(gamma);
  });

  const results: (Result | undefined)[] = [];
  if (attempts.size === 0) return results;
  const rows = [...attempts.keys()];
  const finished = rows.map((row) => tasks[row]);
  (await judge(placement, finished, [...attempts.values()])).forEach((result, k) => {
    if (passes(result)) results[rows[k]] = result;
  });
  return results;
}
