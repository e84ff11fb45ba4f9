// Piecewise cubics through at least four points with rising x, at `places` that rise. The end pieces go on beyond the ends.

/** The slopes of the cubic spline with not-a-knot ends. */
function splineSlopes(x: Float64Array, y: Float64Array): Float64Array {
  const last = x.length - 1;
  const h = (k: number): number => x[k + 1] - x[k];
  const chord = (k: number): number => (y[k + 1] - y[k]) / h(k);
  const atEnd = (outer: number, inner: number): number =>
    ((3 * h(outer) + 2 * h(inner)) * h(inner) * chord(outer) + h(outer) ** 2 * chord(inner)) / (h(outer) + h(inner));
  // The tridiagonal system is reduced to slope_k + upper_k slope_(k+1) = right_k.
  const [upper, slopes] = [new Float64Array(last + 1), new Float64Array(last + 1)];
  upper[0] = (h(0) + h(1)) / h(1);
  slopes[0] = atEnd(0, 1) / h(1);
  for (let k = 1; k < last; k++) {
    const pivot = 2 * (h(k - 1) + h(k)) - h(k) * upper[k - 1];
    upper[k] = h(k - 1) / pivot;
    slopes[k] = (3 * (h(k) * chord(k - 1) + h(k - 1) * chord(k)) - h(k) * slopes[k - 1]) / pivot;
  }
  const lower = h(last - 1) + h(last - 2);
  slopes[last] = (atEnd(last - 1, last - 2) - lower * slopes[last - 1]) / (h(last - 2) - lower * upper[last - 1]);
  for (let k = last - 1; k >= 0; k--) slopes[k] -= upper[k] * slopes[k + 1];
  return slopes;
}

export function splineAt(x: Float64Array, y: Float64Array, places: Float64Array): Float64Array {
  const slopes = splineSlopes(x, y);
  let k = 0;
  return places.map((place) => {
    while (k + 2 < x.length && x[k + 1] <= place) k++;
    const h = x[k + 1] - x[k];
    const s = (place - x[k]) / h;
    const rise = y[k + 1] - y[k];
    return y[k] + s * rise + s * (1 - s) * ((1 - s) * (h * slopes[k] - rise) - s * (h * slopes[k + 1] - rise));
  });
}

/** By the cubic through the four nearest points. It errs up to nine times as much as the spline, and so measures that. */
export function localCubicAt(x: Float64Array, y: Float64Array, places: Float64Array): Float64Array {
  let first = 0;
  return places.map((place) => {
    while (first + 4 < x.length && x[first + 2] <= place) first++;
    let sum = 0;
    for (let j = first; j < first + 4; j++) {
      let term = y[j];
      for (let m = first; m < first + 4; m++) if (m !== j) term *= (place - x[m]) / (x[j] - x[m]);
      sum += term;
    }
    return sum;
  });
}
