// Linear prediction by Burg's method, whose filter is always stable.

/** c, such that x_n is near the sum of c_j x_(n-1-j). It stops short of `order` once only rounding is left. */
function predictor(samples: Float64Array, order: number): number[] {
  const peak = samples.reduce((most, x) => Math.max(most, Math.abs(x)), Number.MIN_VALUE);
  const forward = samples.map((x) => x / peak);
  const backward = forward.slice();
  let coefficients: number[] = [];
  for (let m = 1; m <= Math.min(order, samples.length / 2); m++) {
    let [cross, power] = [0, 0];
    for (let n = m; n < samples.length; n++) {
      cross += 2 * forward[n] * backward[n - 1];
      power += forward[n] ** 2 + backward[n - 1] ** 2;
    }
    if (power < 1e-28 * samples.length) break;
    const reflection = cross / power;
    const older = coefficients;
    coefficients = [...older.map((c, j) => c - reflection * older[m - 2 - j]), reflection];
    for (let n = samples.length - 1; n >= m; n--) {
      const error = forward[n];
      forward[n] = error - reflection * backward[n - 1];
      backward[n] = backward[n - 1] - reflection * error;
    }
  }
  return coefficients;
}

/** The `count` samples that follow. */
export function predict(samples: Float64Array, order: number, count: number): Float64Array {
  const coefficients = predictor(samples, order);
  const all = new Float64Array(samples.length + count);
  all.set(samples);
  for (let n = samples.length; n < all.length; n++) {
    for (let j = 0; j < coefficients.length; j++) all[n] += coefficients[j] * all[n - 1 - j];
  }
  return all.subarray(samples.length);
}
