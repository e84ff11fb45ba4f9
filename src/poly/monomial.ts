// From powers of x to the Chebyshev basis.
import { InputError } from "../errors.js";
import { sumError } from "../numeric/exact.js";

/** The conversion takes quadratic time: a fraction of a second at this degree. */
const MAX_MONOMIAL_DEGREE = 10_000;

/**
 * Converts ascending monomial coefficients by Horner's rule in double-double arithmetic, so that cancellation costs
 * nothing beyond what the input has already lost. `uncertainty` bounds that loss: how far the polynomial can move on
 * [-1, 1] when each given coefficient moves by half an ulp.
 */
export function monomialToChebyshev(m: Float64Array): { coefficients: Float64Array; uncertainty: number } {
  const degree = m.length - 1;
  if (degree > MAX_MONOMIAL_DEGREE) {
    throw new InputError(
      `Degree ${degree} is above ${MAX_MONOMIAL_DEGREE}, the limit for the monomial basis. Give Chebyshev coefficients.`,
    );
  }
  const size = m.reduce((sum, value) => sum + Math.abs(value), 0);
  if (size > 1e300) {
    throw new InputError(
      "These monomial coefficients are so large that all digits are lost. Give Chebyshev coefficients.",
    );
  }
  let [high, low, nextHigh, nextLow] = Array.from({ length: 4 }, () => new Float64Array(degree + 2));
  for (let power = degree; power >= 0; power--) {
    // x T_0 = T_1, and x T_k = (T_(k-1) + T_(k+1)) / 2.
    for (let k = 0; k <= degree - power; k++) {
      const share = k === 1 ? 1 : 0.5;
      const below = k === 0 ? m[power] : share * high[k - 1];
      const above = high[k + 1] / 2;
      const sum = below + above;
      const error = sumError(below, above) + (k === 0 ? 0 : share * low[k - 1]) + low[k + 1] / 2;
      nextHigh[k] = sum + error;
      nextLow[k] = sumError(sum, error);
    }
    [high, low, nextHigh, nextLow] = [nextHigh, nextLow, high, low];
  }
  return { coefficients: high.slice(0, degree + 1), uncertainty: (size * Number.EPSILON) / 2 };
}
