// The size of a real list.

/** The largest absolute value: 0 if there is none, and NaN if one is NaN. */
export function peakOf(list: Float64Array | undefined): number {
  let most = 0;
  if (list) for (let k = 0; k < list.length; k++) most = Math.max(most, Math.abs(list[k]));
  return most;
}
