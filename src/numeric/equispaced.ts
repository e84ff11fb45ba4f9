// Interpolation between equally spaced samples, by the polynomial through the nearest ones.

/** Samples in a stencil: the degree is 11. */
export const STENCIL = 12;

/** Barycentric weights for `width` equally spaced nodes: binomial coefficients of alternating sign. */
function weightsOf(width: number): Float64Array {
  const weights = new Float64Array(width).fill(1);
  for (let j = 1; j < width; j++) weights[j] = (-weights[j - 1] * (width - j)) / j;
  return weights;
}

/** The values at `places`, where sample k is at place k. Near an end the stencil leans inwards. */
export function interpolateAt(samples: Float64Array, places: Float64Array, stencil: number = STENCIL): Float64Array {
  const width = Math.min(stencil, samples.length);
  const weights = weightsOf(width);
  const values = new Float64Array(places.length);
  for (let k = 0; k < places.length; k++) {
    const first = Math.max(0, Math.min(samples.length - width, Math.floor(places[k]) + 1 - (width >> 1)));
    const s = places[k] - first;
    if (Number.isInteger(s) && s >= 0 && s < width) {
      values[k] = samples[first + s];
      continue;
    }
    let [sum, total] = [0, 0];
    for (let j = 0; j < width; j++) {
      const weight = weights[j] / (s - j);
      sum += weight * samples[first + j];
      total += weight;
    }
    values[k] = sum / total;
  }
  return values;
}
