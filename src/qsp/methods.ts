// What each method can take on, and the refusals that follow.
import { InputError } from "../errors.js";
import { MAX_DEGREE, MAX_QSP_DEGREE } from "../limits.js";
import type { Backend, Method } from "../types.js";
import type { Problem } from "./problem.js";

interface Reach {
  /** Works on the phases of real QSP, step by step. */
  readonly iterative?: boolean;
  readonly hostOnly?: boolean;
  /** For real QSP. No GQSP polynomial above `MAX_DEGREE` gets this far. */
  readonly highestDegree: number;
  /** What goes wrong past that degree. */
  readonly beyond?: string;
}

const HOURS = "would take hours";

export const REACH: Record<Method, Reach> = {
  auto: { highestDegree: MAX_QSP_DEGREE },
  nlfft: { highestDegree: MAX_QSP_DEGREE },
  "nlfft-split": { highestDegree: MAX_DEGREE },
  "layer-stripping": { highestDegree: 2 ** 23, beyond: HOURS },
  "half-cholesky": { highestDegree: 2 ** 23, beyond: HOURS },
  "riemann-hilbert": { highestDegree: 2 ** 17, beyond: HOURS },
  ffpi: { iterative: true, highestDegree: MAX_DEGREE },
  fpi: { iterative: true, hostOnly: true, highestDegree: 2 ** 21, beyond: HOURS },
  newton: { iterative: true, hostOnly: true, highestDegree: 2 ** 14, beyond: "needs over 1 GB for its Jacobian" },
  lbfgs: { iterative: true, hostOnly: true, highestDegree: 2 ** 17, beyond: HOURS },
};

export function checkMethod(method: Method, problem: Problem, backend: Backend | undefined): void {
  const { iterative, hostOnly, highestDegree, beyond = "does not run" } = REACH[method];
  const refuse = (why: string): never => {
    throw new InputError(`The method ${method} ${why}. Use --method nlfft, or auto.`, "method");
  };
  if (iterative && problem.kind === "gqsp") refuse("solves real QSP only");
  if (problem.degree > highestDegree) refuse(`${beyond} at degree ${problem.degree}; its limit is ${highestDegree}`);
  if (hostOnly && (backend === "gpu" || backend === "hybrid")) refuse(`runs on --backend cpu, not on ${backend}`);
}
