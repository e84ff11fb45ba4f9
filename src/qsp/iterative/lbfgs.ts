// Limited-memory BFGS on the mean squared residual at the Chebyshev nodes.
import type { Control } from "../../control.js";
import { advance, type Iterate, type Iteration } from "./iterate.js";
import { Nodes } from "./jacobian.js";

const MEMORY = 100;
/** The share of the predicted decrease that a step must achieve. */
const ARMIJO = 1e-4;
const SHORTEST_STEP = 1e-6;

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

/** Half the mean square over the nodes, which by their orthogonality is half the sum of squares of the coefficients. */
function loss({ residual }: Iterate): number {
  return dot(residual, residual) / 2;
}

export function lbfgs(degree: number, control: Control): Iteration {
  const nodes = new Nodes(degree);
  const secants: Secant[] = [];
  let last: { half: Float64Array; gradient: Float64Array } | undefined;

  async function gradientAt({ half, residual }: Iterate): Promise<Float64Array> {
    const [gradient, row] = [new Float64Array(nodes.count), new Float64Array(nodes.count)];
    const writeRow = nodes.jacobianRows(half);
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
