// The QSP conventions whose angles are factor x (offset - sigma_j), for wx-im phases sigma and offsets in pi/4.
// Negating every phase conjugates entry 00, and a further pi/2 on the ends turns its imaginary part into the real
// part. R(x) = -i S(pi/4) W(x) S(pi/4) accounts for the rest.
import type { Convention } from "../../types.js";
import { EIGHTH, ExactAngle, HALF, QUARTER } from "./exact-angle.js";
import { pieces, type Steps } from "./steps.js";

interface Offsets {
  first: number;
  interior: number;
  last: number;
}

/** For degree 1 and above. */
const OFFSETS: Partial<Record<Convention, (degree: number) => Offsets>> = {
  "wx-re": () => ({ first: EIGHTH, interior: 0, last: EIGHTH }),
  "nlft-qsp": () => ({ first: 0, interior: 0, last: QUARTER }),
  reflection: (degree) => ({ first: -QUARTER * (1 + ((degree + 1) % 4)), interior: QUARTER, last: 0 }),
  // Whole turns are left out of the last angle: at degree 10^6 they would cost it six digits.
  classiq: (degree) => ({ first: QUARTER, interior: QUARTER, last: -QUARTER * ((degree - 1) % 4) }),
  qucf: () => ({ first: QUARTER, interior: QUARTER, last: QUARTER }),
  pyliqtr: () => ({ first: QUARTER, interior: QUARTER, last: QUARTER }),
  cudaq: () => ({ first: 0, interior: 0, last: 0 }),
};

/** The offset of each phase, in eighths of a turn. At degree 0 the one phase takes the pi/2 that a real part needs. */
function offsetsOf(name: Convention, degree: number): (index: number) => number {
  const offsets = OFFSETS[name];
  if (!offsets) throw new Error(`No offsets are defined for ${name}.`);
  if (degree === 0) return () => (name === "cudaq" ? 0 : QUARTER);
  const { first, interior, last } = offsets(degree);
  return (index) => (index === 0 ? first : index === degree ? last : interior);
}

function factorOf(name: Convention, degree: number): number {
  // CUDA-Q's walk is minus a rotation like W. At odd degree, conjugating entry 00 gives its imaginary part that sign too.
  if (name === "cudaq") return degree % 2 ? 2 : -2;
  return name === "classiq" || name === "pyliqtr" ? 2 : 1;
}

export function* toShifted(sigma: Float64Array, name: Convention): Steps<Float64Array> {
  const angles = new Float64Array(sigma.length);
  yield* pieces(sigma.length, (first, end) => shift(angles, sigma, name, first, end));
  return angles;
}

function shift(angles: Float64Array, sigma: Float64Array, name: Convention, first: number, end: number): void {
  const offset = offsetsOf(name, sigma.length - 1);
  const factor = factorOf(name, sigma.length - 1);
  const angle = new ExactAngle();
  for (let j = first; j < end; j++) angles[j] = factor * angle.set(-sigma[j]).turn(offset(j)).value;
}

/**
 * Other tools choose other offsets, which would leave phases near pi, where Float64 is coarse. S(pi) = -1, so each
 * phase is brought within pi/2 of zero, and the centre one, which keeps a symmetric list symmetric, restores the sign.
 */
export function* fromShifted(angles: Float64Array, name: Convention): Steps<Float64Array> {
  const sigma = new Float64Array(angles.length);
  let signFlips = 0;
  yield* pieces(angles.length, (first, end) => {
    signFlips ^= unshift(sigma, angles, name, first, end);
  });
  if (signFlips) {
    const centre = angles.length >> 1;
    sigma[centre] = new ExactAngle().set(sigma[centre]).turn(sigma[centre] > 0 ? -HALF : HALF).value;
  }
  return sigma;
}

/** Gives 1 if the sign has flipped an odd number of times, and otherwise 0. */
function unshift(sigma: Float64Array, angles: Float64Array, name: Convention, first: number, end: number): number {
  const offset = offsetsOf(name, angles.length - 1);
  const factor = factorOf(name, sigma.length - 1);
  const angle = new ExactAngle();
  let signFlips = 0;
  for (let j = first; j < end; j++) {
    signFlips ^=
      angle
        .set(-angles[j] / factor)
        .turn(offset(j))
        .wrap(HALF) & 1;
    sigma[j] = angle.value;
  }
  return signFlips;
}
