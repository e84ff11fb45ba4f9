// The `reduced` convention: the second half of a symmetric wx-im list, with the centre halved for even degrees.
import { InputError } from "../../errors.js";
import { MAX_QSP_DEGREE } from "../../limits.js";
import { pieces, type Steps } from "./steps.js";

/** Mirrored phases may differ by the rounding of an earlier conversion. */
const SYMMETRY_SLACK = 1e-14;

export function* toReduced(sigma: Float64Array): Steps<Float64Array> {
  const degree = sigma.length - 1;
  const start = sigma.length >> 1;
  const reduced = new Float64Array(sigma.length - start);
  yield* pieces(reduced.length, (first, end) => {
    for (let j = start + first; j < start + end; j++) {
      if (Math.abs(sigma[j] - sigma[degree - j]) > SYMMETRY_SLACK) {
        throw new InputError(
          `Only symmetric phases have a reduced form, and phases ${degree - j} and ${j} differ. Use wx-im instead.`,
          "convention",
        );
      }
      reduced[j - start] = (sigma[j] + sigma[degree - j]) / 2;
    }
  });
  if (degree % 2 === 0) reduced[0] /= 2;
  return reduced;
}

export function* fromReduced(reduced: Float64Array, degree: number | undefined): Steps<Float64Array> {
  const even = 2 * reduced.length - 2;
  if (degree !== even && degree !== even + 1) {
    const fault = degree === undefined ? "the degree must be given" : `not ${degree}`;
    throw new InputError(
      `${reduced.length} reduced phases belong to degree ${even} or ${even + 1}: ${fault}.`,
      "degree",
    );
  }
  if (degree > MAX_QSP_DEGREE) {
    throw new InputError(`The degree is ${degree}, and the limit is ${MAX_QSP_DEGREE}.`, "degree");
  }
  const sigma = new Float64Array(degree + 1);
  const start = sigma.length - reduced.length;
  yield* pieces(reduced.length, (first, end) => {
    for (let j = start + first; j < start + end; j++) sigma[j] = sigma[degree - j] = reduced[j - start];
  });
  if (degree === even) sigma[start] *= 2;
  return sigma;
}
