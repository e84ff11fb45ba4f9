/** A seeded stream of numbers in [0, 1), independent of the generator in src/. */
export function uniform(seed) {
  let state = seed >>> 0;
  return () => {
    state = (state + 0x9e3779b9) >>> 0;
    let x = Math.imul(state ^ (state >>> 16), 0x85ebca6b);
    x = Math.imul(x ^ (x >>> 13), 0xc2b2ae35);
    return ((x ^ (x >>> 16)) >>> 0) / 2 ** 32;
  };
}

/** `length` numbers in [-size, size), with full mantissas. */
export function noise(length, seed, size = 1) {
  const next = uniform(seed);
  return Float64Array.from({ length }, () => size * (2 * (next() + next() / 2 ** 32) - 1));
}

/** The largest difference between two lists of one length; NaN if any entry is. */
export function maxDifference(x, y) {
  if (x.length !== y.length) throw new Error(`lengths differ: ${x.length} and ${y.length}`);
  let largest = 0;
  for (let k = 0; k < x.length; k++) largest = Math.max(largest, Math.abs(x[k] - y[k]));
  return largest;
}
