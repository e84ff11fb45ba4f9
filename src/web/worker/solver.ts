// The worker's solver. It is kept from one solve to the next, since a new device compiles every shader again.
import { createSolver, type Solver } from "../../library/index.js";
import type { Polynomial, Result, SolveOptions } from "../../types.js";

let kept: { key: string; solver: Solver } | undefined;

export async function solveOnKept(polynomial: Polynomial, options: SolveOptions): Promise<Result> {
  const { backend, adapter, threads, hostBelow, ...rest } = options;
  const where = { backend, adapter, threads, hostBelow };
  const key = JSON.stringify(where);
  if (kept?.key !== key) {
    await kept?.solver.dispose();
    kept = { key, solver: createSolver(where) };
    if (backend === "gpu" || backend === "hybrid") rest.onProgress?.({ stage: "compiling shaders", fraction: 0 });
  }
  return kept.solver.solve(polynomial, rest);
}
