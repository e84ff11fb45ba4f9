// Between `gqsp` angles and those of Qrisp and nlft-qsp, whose P is entry 00 of
//   S(lambda) X(phi_0) S(theta_0) A X(phi_1) S(theta_1) ... A X(phi_d) S(theta_d),   with X(t) = exp(i t X).
//
// S commutes with A. With a_k = lambda + theta_0 + ... + theta_{k-1}, the factor S(a_k) X(t) S(-a_k) is our layer for
// the angles t and 2 a_k + pi/2. A further pi/2 on the last t moves entry 01 to 00, times exp(i g), where
// g = theta_d - a_d + pi/2. So our psi_k is their phi_k, less pi/2 at k = d, and our phi_k is 2 a_k + pi/2 + g.
// The angles that we write have g = 0.
import type { GqspAngles, QualtranAngles } from "../../types.js";
import { EIGHTH, ExactAngle, FULL, HALF, QUARTER } from "./exact-angle.js";
import { pieces, type Steps } from "./steps.js";

function turnLast(angles: Float64Array, eighths: number): Float64Array {
  const result = angles.slice();
  const last = angles.length - 1;
  result[last] = new ExactAngle().set(angles[last]).turn(eighths).value;
  return result;
}

/** The circuit sums the steps between the a_k, so each step also makes up for the rounding of those before it. */
export function* toQrisp({ psi, phi }: GqspAngles): Steps<QualtranAngles> {
  const degree = psi.length - 1;
  const steps = new Float64Array(degree + 2);
  const owed = new ExactAngle().turn(-EIGHTH);
  yield* pieces(degree + 1, (first, end) => {
    for (let k = first; k < end; k++) {
      owed.add(phi[k] / 2);
      if (k > 0) owed.add(-phi[k - 1] / 2);
      owed.wrap(FULL);
      steps[k] = owed.value;
      owed.add(-steps[k]);
    }
  });
  const last = new ExactAngle().set(phi[degree] / 2).turn(-EIGHTH - QUARTER);
  last.wrap(FULL);
  steps[degree + 1] = last.value;
  return { theta: steps.slice(1), phi: turnLast(psi, QUARTER), lambda: steps[0] };
}

export function* fromQrisp({ theta, phi: tilts, lambda }: QualtranAngles): Steps<GqspAngles> {
  const degree = theta.length - 1;
  // Our phi_0 is lambda + theta_d + pi, less every other theta.
  const sum = new ExactAngle().set(lambda).add(theta[degree]).turn(HALF);
  yield* pieces(degree, (first, end) => {
    for (let k = first; k < end; k++) sum.add(-theta[k]).wrap(FULL);
  });
  const phi = new Float64Array(degree + 1);
  yield* pieces(degree + 1, (first, end) => {
    for (let k = first; k < end; k++) {
      // Doubling first could overflow.
      if (k > 0) sum.add(theta[k - 1]).add(theta[k - 1]);
      sum.wrap(FULL);
      phi[k] = sum.value;
    }
  });
  return { psi: turnLast(tilts, -QUARTER), phi };
}
