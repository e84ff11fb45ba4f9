// How far equally spaced samples are from those of a smooth function.

/** Entry k of `roughness` is centred on sample k + ROUGH_REACH. */
export const ROUGH_REACH = 4;

/** The eighth differences, over 2^8. A jump or a kink stands out in them, and noise keeps its size. */
export function roughness(samples: Float64Array): Float64Array {
  const values = samples.slice();
  for (let order = 1; order <= 2 * ROUGH_REACH; order++) {
    for (let i = 0; i < values.length - order; i++) values[i] = (values[i + 1] - values[i]) / 2;
  }
  return values.subarray(0, -2 * ROUGH_REACH);
}
