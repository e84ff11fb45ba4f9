// What the Python client can ask for: the library's calls, on a solver that is kept from one to the next.
import { Control } from "../../control.js";
import { memoryError } from "../../engine/address-limit.js";
import { InputError, PhasewrightError, ToleranceError } from "../../errors.js";
import { createSolver, type Solver } from "../../library/index.js";
import { readInteger } from "../../parameters/numbers.js";
import type {
  Angles,
  BackendOptions,
  ControlOptions,
  Convention,
  NlftPair,
  Polynomial,
  Series,
  Target,
} from "../../types.js";
import type { ToolRequest } from "./toolkit.js";

/** Each operation reads the fields it needs, and the library checks them. */
export interface Request {
  operation: string;
  options: BackendOptions;
  reportProgress: boolean;
  polynomial: Polynomial;
  polynomials: Polynomial[];
  angles: Angles;
  convention: Convention;
  family: string;
  parameters: Record<string, unknown>;
  indices: Float64Array;
  series: Series;
  pair: NlftPair;
  path: string;
  /** What is to be saved, drawn or evaluated. */
  subject: Angles | Target;
  /** Values of x; for a polynomial in z = exp(i t), of t. */
  points: Float64Array;
}

/** How a call talks to the client while it runs. */
export interface Listeners extends ControlOptions {
  onWarning: (message: string) => void;
}

type Operation = (
  request: Request,
  solver: Solver,
  options: ControlOptions,
  onWarning: Listeners["onWarning"],
) => Promise<unknown>;

const loadTargets = (): Promise<typeof import("../../targets/index.js")> => import("../../targets/index.js");

async function evaluate({ subject, points }: Request, solver: Solver, options: ControlOptions): Promise<unknown> {
  const { chebyshevValues, laurentValues } = await import("./evaluate.js");
  const produced = "phases" in subject ? await solver.response(subject, options) : subject;
  const coefficients =
    "coefficients" in produced ? produced.coefficients : "gqsp" in produced ? produced.gqsp : produced.chebyshev;
  const control = new Control(options);
  if (coefficients instanceof Float64Array) return chebyshevValues(coefficients, points, control);
  const lowestPower = readInteger(("lowestPower" in subject && subject.lowestPower) || 0, "lowestPower");
  return laurentValues({ coefficients, lowestPower }, points, control);
}

const OPERATIONS: Record<string, Operation> = {
  solve: ({ polynomial }, solver, options) => solver.solve(polynomial, options),
  solveMany: async ({ polynomials }, solver, options) =>
    (await solver.solveMany(polynomials, options)).map((outcome) =>
      outcome.ok ? { value: outcome.result } : { failure: describeFailure(outcome.error) },
    ),
  verify: ({ angles, polynomial }, solver, options) => solver.verify(angles, polynomial, options),
  convert: ({ angles, convention }, solver, options) => solver.convert(angles, convention, options),
  response: ({ angles }, solver, options) => solver.response(angles, options),
  phasesAt: ({ polynomial, indices }, solver, options) => solver.phasesAt(polynomial, indices, options),
  nlft: ({ series }, solver, options) => solver.nlft(series, options),
  inverseNlft: ({ pair }, solver, options) => solver.inverseNlft(pair, options),
  complete: ({ series }, solver, options) => solver.complete(series, options),
  target: async ({ family, parameters }, _, options, onWarning) =>
    (await loadTargets()).buildTarget(family, parameters, { ...options, onWarning }),
  evaluate,
  load: async ({ path }, _, options) => (await import("./files.js")).load(path, options),
  save: async ({ path, subject, polynomial }, solver, options) => {
    await (await import("./files.js")).save(path, subject, polynomial, solver, options);
    return null;
  },
  picture: async ({ subject }, _, options) => (await import("./picture.js")).picture(subject, undefined, options),
  processId: async () => process.pid,
  families: async () => (await loadTargets()).FAMILIES,
};

let kept: { key: string; solver: Solver } | undefined;

/** Only the last solver is kept, so that a sweep over settings holds one device. */
async function solverFor(options: BackendOptions): Promise<Solver> {
  const key = JSON.stringify(options);
  if (kept?.key !== key) {
    const solver = createSolver(options);
    await kept?.solver.dispose();
    kept = { key, solver };
  }
  return kept.solver;
}

export async function perform(request: Request | ToolRequest, { onWarning, ...control }: Listeners): Promise<unknown> {
  // A tool opens its own engines, and leaves the kept solver alone.
  if ("tool" in request) return (await import("./toolkit.js")).performForTool(request, control);
  const { backend, hostBelow, threads, adapter, ...options } = request.options;
  const solver = await solverFor({ backend, hostBelow, threads, adapter });
  return OPERATIONS[request.operation](request, solver, { ...options, ...control }, onWarning);
}

export function describeFailure(thrown: unknown): object {
  const error = memoryError(thrown);
  if (!(error instanceof PhasewrightError)) {
    return { message: `This is a bug in phasewright.\n${error instanceof Error ? error.stack : error}` };
  }
  return {
    name: error.name,
    message: error.message,
    parameter: error instanceof InputError ? error.parameter : undefined,
    best: error instanceof ToleranceError ? error.best : undefined,
  };
}
