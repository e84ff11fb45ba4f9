// Limited-memory BFGS on the mean squared residual at the Chebyshev nodes.
//
// Aimed straight at a target near 1, it crosses over to other solutions than the maximal one. So it aims at a scaled
// copy, and halves that copy's distance from 1 each time it has come close to it.
import type { Control } from "../../control.js";
import type { Problem } from "../problem.js";
import { advance, type Iterate, type Iteration } from "./iterate.js";
import { Nodes } from "./jacobian.js";

const MEMORY = 100;
/** The share of the predicted decrease that a step must achieve. */
const ARMIJO = 1e-4;
const SHORTEST_STEP = 1e-6;
const FIRST_GAP = 0.25;
const LAST_GAP = 1e-12;
/** The share of the gap that counts as close. */
const CLOSE = 0.1;

interface Secant {
  readonly step: Float64Array;
  readonly change: Float64Array;
  readonly curvature: number;
}

function dot(x: Float64Array, y: Float64Array): number {
  let sum = 0;
  for (let k = 0; k < x.length; k++) sum += x[k] * y[k];
  return sum;
}

/** `peak` is the sup norm of the target. */
export function lbfgs({ degree, b }: Problem, peak: number, control: Control): Iteration {
  const nodes = new Nodes(degree);
  const secants: Secant[] = [];
  let last: { half: Float64Array; gradient: Float64Array } | undefined;
  let gap = FIRST_GAP;

  /** The residual against the copy now aimed at. */
  function residualOf({ residual }: Iterate): Float64Array {
    return gap < LAST_GAP || peak <= 1 - gap ? residual : advance(residual, (1 - gap) / peak - 1, b.re);
  }

  /** Half the mean square over the nodes, which by their orthogonality is half the sum of squares of coefficients. */
  function loss(iterate: Iterate): number {
    const residual = residualOf(iterate);
    return dot(residual, residual) / 2;
  }

  function isClose(iterate: Iterate): boolean {
    const residual = residualOf(iterate);
    if (residual === iterate.residual) return false;
    for (let j = 0; j < nodes.count; j++) if (Math.abs(nodes.valueAt(j, residual)) > CLOSE * gap) return false;
    return true;
  }

  async function gradientAt(iterate: Iterate): Promise<Float64Array> {
    const residual = residualOf(iterate);
    const [gradient, row] = [new Float64Array(nodes.count), new Float64Array(nodes.count)];
    const writeRow = nodes.jacobianRows(iterate.half);
    for (let j = 0; j < nodes.count; j++) {
      writeRow(j, row);
      const weight = nodes.valueAt(j, residual) / nodes.count;
      for (let k = 0; k < row.length; k++) gradient[k] -= weight * row[k];
      if (j % 16 === 0) await control.checkpoint(j / nodes.count);
    }
    return gradient;
  }

  /** The two-loop recursion, around the inverse of the Hessian at zero. */
  function timesInverseHessian(gradient: Float64Array): Float64Array {
    let vector = gradient;
    const weights: number[] = [];
    for (let k = secants.length - 1; k >= 0; k--) {
      weights[k] = dot(secants[k].step, vector) / secants[k].curvature;
      vector = advance(vector, -weights[k], secants[k].change);
    }
    vector = vector.map((value, k) => (2 * k === degree ? value : value / 2));
    secants.forEach(({ step, change, curvature }, k) => {
      vector = advance(vector, weights[k] - dot(change, vector) / curvature, step);
    });
    return vector;
  }

  return {
    async step(current, evaluate) {
      while (isClose(current)) {
        gap /= 2;
        last = undefined;
      }
      const gradient = await gradientAt(current);
      if (last) {
        const [step, change] = [advance(current.half, -1, last.half), advance(gradient, -1, last.gradient)];
        const curvature = dot(step, change);
        if (curvature > 0) secants.push({ step, change, curvature });
        if (secants.length > MEMORY) secants.shift();
      }
      last = { half: current.half, gradient };
      const direction = timesInverseHessian(gradient);
      const decrease = dot(gradient, direction);
      for (let length = 1; length >= SHORTEST_STEP; length /= 2) {
        const next = await evaluate(advance(current.half, -length, direction));
        if (loss(next) <= loss(current) - ARMIJO * length * decrease) return next;
      }
      return undefined;
    },
    defaultCap: 5000,
    patience: 200,
  };
}
