// The Bessel functions of orders 0 and 1 at a positive argument. The Hankel function of the first kind is J + iY.
// Equation numbers are those of the NIST Digital Library of Mathematical Functions.

export interface Bessel {
  readonly j0: number;
  readonly j1: number;
  readonly y0: number;
  readonly y1: number;
}

const EULER = 0.5772156649015329;
/** From here on the asymptotic series reach rounding before they diverge. */
const LARGE = 19;
/** Below this the first term of each power series is enough. */
const SMALL = 1e-9;

/** Miller's backward recurrence, scaled by 1 = J0 + 2 J2 + 2 J4 + ..., and Neumann's series (10.23.16) for Y. */
function byRecurrence(x: number): Bessel {
  const twoOverX = 2 / x;
  // J(2k + 1), J(2k), and the sums over k of J(2k), (-1)^k J(2k) / k and (-1)^k (J(2k - 1) - J(2k + 1)) / k.
  let odd = 0;
  let even = 1;
  let total = 0;
  let evenSum = 0;
  let oddSum = 0;
  for (let k = Math.ceil(x / 2 + 6 * Math.cbrt(x) + 3); k > 0; k--) {
    const weight = (k & 1 ? -1 : 1) / k;
    const below = 2 * k * twoOverX * even - odd;
    total += even;
    evenSum += weight * even;
    oddSum += weight * (below - odd);
    odd = below;
    even = (2 * k - 1) * twoOverX * odd - even;
  }
  const scale = 1 / (even + 2 * total);
  const logarithm = Math.log(x / 2) + EULER;
  return {
    j0: scale * even,
    j1: scale * odd,
    y0: (2 / Math.PI) * scale * (logarithm * even - 2 * evenSum),
    y1: (2 / Math.PI) * scale * (logarithm * odd - even / x + oddSum),
  };
}

/** Hankel's expansion (10.17.5): H = sqrt(2 / (pi x)) exp(i (x - order pi/2 - pi/4)) (P + iQ). */
function byExpansion(x: number): Bessel {
  let p0 = 1;
  let p1 = 1;
  let q0 = 0;
  let q1 = 0;
  let term0 = 1;
  let term1 = 1;
  for (let k = 1; k < 2 * LARGE && Math.abs(term1) > 1e-17; k += 2) {
    const first = 1 / (8 * k * x);
    const second = 1 / (8 * (k + 1) * x);
    term0 *= -((2 * k - 1) ** 2) * first;
    term1 *= (4 - (2 * k - 1) ** 2) * first;
    q0 += term0;
    q1 += term1;
    term0 *= (2 * k + 1) ** 2 * second;
    term1 *= ((2 * k + 1) ** 2 - 4) * second;
    p0 += term0;
    p1 += term1;
  }
  // Subtracting pi/4 from a large x would round it.
  const scale = 1 / Math.sqrt(Math.PI * x);
  const cos = scale * (Math.cos(x) + Math.sin(x));
  const sin = scale * (Math.sin(x) - Math.cos(x));
  return { j0: p0 * cos - q0 * sin, j1: p1 * sin + q1 * cos, y0: p0 * sin + q0 * cos, y1: q1 * sin - p1 * cos };
}

/** Each is good to about 1e-15 of the modulus of its Hankel function. */
export function bessel(x: number): Bessel {
  if (x >= LARGE) return byExpansion(x);
  if (x > SMALL) return byRecurrence(x);
  return { j0: 1, j1: x / 2, y0: (2 / Math.PI) * (Math.log(x / 2) + EULER), y1: -2 / (Math.PI * x) };
}
