// What the Python client can ask for: the library's calls, on a solver that is kept from one to the next.
import { InputError, PhasewrightError, ToleranceError } from "../../errors.js";
import { createSolver, type Solver } from "../../library/index.js";
import type { Angles, BackendOptions, ControlOptions, Convention, Polynomial } from "../../types.js";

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
}

const loadTargets = (): Promise<typeof import("../../targets/index.js")> => import("../../targets/index.js");

const OPERATIONS: Record<string, (request: Request, solver: Solver, options: ControlOptions) => Promise<unknown>> = {
  solve: ({ polynomial }, solver, options) => solver.solve(polynomial, options),
  solveMany: async ({ polynomials }, solver, options) =>
    (await solver.solveMany(polynomials, options)).map((outcome) =>
      outcome.ok ? { value: outcome.result } : { failure: describeFailure(outcome.error) },
    ),
  verify: ({ angles, polynomial }, solver, options) => solver.verify(angles, polynomial, options),
  convert: ({ angles, convention }, solver, options) => solver.convert(angles, convention, options),
  response: ({ angles }, solver, options) => solver.response(angles, options),
  target: async ({ family, parameters }, _, options) => (await loadTargets()).buildTarget(family, parameters, options),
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

export async function perform(request: Request, control: ControlOptions): Promise<unknown> {
  const { backend, hostBelow, threads, adapter, ...options } = request.options;
  const solver = await solverFor({ backend, hostBelow, threads, adapter });
  return OPERATIONS[request.operation](request, solver, { ...options, ...control });
}

export function describeFailure(error: unknown): object {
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
