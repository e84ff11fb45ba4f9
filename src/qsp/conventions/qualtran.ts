// Between `gqsp` angles and those of Motlagh and Wiebe, which Qualtran and PennyLane take.
//
// With D(a) = diag(e^{ia}, 1) and H(t) = [[cos t, sin t], [sin t, -cos t]], their factor is D(phi) H(theta) D(lambda)
// and the transpose of ours is -D(-phi) H(psi) D(phi + pi). Transposing our product and merging neighbouring D gives
//   theta_k = psi_k for k < d,   theta_d = pi/2 - psi_d,   their phi_d = d pi,
//   step_k = phi_k - phi_{k-1} + pi for k < d,   step_d = phi_d - phi_{d-1},   with phi_{-1} = 0,
// where step_0 is lambda and step_k is their phi_{k-1}. Any other phi_d is a phase of P, and adds to all of ours.
import type { GqspAngles, QualtranAngles } from "../../types.js";
import { ExactAngle, FULL, HALF, QUARTER } from "./exact-angle.js";
import { pieces, type Steps } from "./steps.js";

/** The first angles as they are, and pi/2 minus the last. It is its own inverse. */
function complementLast(angles: Float64Array): Float64Array {
  const result = angles.slice();
  const last = angles.length - 1;
  result[last] = new ExactAngle().set(-angles[last]).turn(QUARTER).value;
  return result;
}

/** The circuit sums the steps, so each step also makes up for the rounding of those before it. */
export function* toQualtran(angles: GqspAngles): Steps<QualtranAngles> {
  const degree = angles.psi.length - 1;
  const steps = new Float64Array(degree + 2);
  steps[degree + 1] = (degree % 2) * Math.PI;
  const owed = new ExactAngle().set(-steps[degree + 1]).turn((degree % 2) * HALF);
  yield* pieces(degree + 1, (first, end) => {
    for (let k = first; k < end; k++) {
      owed.add(angles.phi[k]);
      if (k > 0) owed.add(-angles.phi[k - 1]);
      if (k < degree) owed.turn(HALF);
      owed.wrap(FULL);
      steps[k] = owed.value;
      owed.add(-steps[k]);
    }
  });
  return { theta: complementLast(angles.psi), phi: steps.slice(1), lambda: steps[0] };
}

export function* fromQualtran(angles: QualtranAngles): Steps<GqspAngles> {
  const degree = angles.theta.length - 1;
  const phi = new Float64Array(degree + 1);
  const sum = new ExactAngle().set(angles.phi[degree]).turn(-(degree % 2) * HALF);
  yield* pieces(degree + 1, (first, end) => {
    for (let k = first; k < end; k++) {
      sum.add(k === 0 ? angles.lambda : angles.phi[k - 1]);
      if (k < degree) sum.turn(-HALF);
      sum.wrap(FULL);
      phi[k] = sum.value;
    }
  });
  return { psi: complementLast(angles.theta), phi };
}
