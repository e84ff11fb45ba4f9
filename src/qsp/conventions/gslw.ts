// The d phases of Gilyén, Su, Low and Wiebe, whose f is the real part of entry 00 of S(p_0) R ... S(p_{d-1}) R.
// R(x) = -i S(pi/4) W(x) S(pi/4), and the two end phases reach entry 00 only through their sum. So for wx-im phases
//   p_0 = sigma_0 + sigma_d + (d - 2) pi/2,   p_j = sigma_j - pi/2.
import { ExactAngle, FULL, HALF, QUARTER } from "./exact-angle.js";
import { pieces, type Steps } from "./steps.js";

/** (d - 2) pi/2 without its whole turns, which at degree 10^6 would cost the first phase six digits. */
const firstOffset = (degree: number): number => QUARTER * (((degree + 3) % 4) - 1);

/** For degree 1 and above. */
export function* toGslw(sigma: Float64Array): Steps<Float64Array> {
  const degree = sigma.length - 1;
  const phases = new Float64Array(degree);
  const angle = new ExactAngle();
  yield* pieces(degree, (first, end) => {
    for (let j = first; j < end; j++) phases[j] = angle.set(sigma[j]).turn(-QUARTER).value;
  });
  phases[0] = angle.set(sigma[0]).add(sigma[degree]).turn(firstOffset(degree)).value;
  return phases;
}

/**
 * Each phase is brought within pi/2 of zero, where Float64 is finest, and S(pi) = -1 passes the signs to the ends.
 * The ends share their sum equally, so a list that was symmetric comes back so.
 */
export function* fromGslw(phases: Float64Array): Steps<Float64Array> {
  const degree = phases.length;
  const sigma = new Float64Array(degree + 1);
  const angle = new ExactAngle();
  let signFlips = 0;
  yield* pieces(degree, (first, end) => {
    for (let j = Math.max(first, 1); j < end; j++) {
      signFlips ^= angle.set(phases[j]).turn(QUARTER).wrap(HALF) & 1;
      sigma[j] = angle.value;
    }
  });
  angle
    .set(phases[0])
    .turn(signFlips * HALF - firstOffset(degree))
    .wrap(FULL);
  sigma[0] = sigma[degree] = angle.value / 2;
  return sigma;
}
