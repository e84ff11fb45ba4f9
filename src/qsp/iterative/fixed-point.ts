// Fixed-point iteration: Newton's method with the Jacobian frozen at zero (Ni and Ying, arXiv:2410.06409,
// equation 46). It converges for targets well below 1. The fast form differs only in using the product tree.
import { advance, type Iteration } from "./iterate.js";

export function fixedPoint(fast: boolean): Iteration {
  return {
    step: ({ half, residual }, evaluate) => evaluate(advance(half, 1, residual)),
    defaultCap: 1000,
    patience: 10,
    direct: !fast,
  };
}
