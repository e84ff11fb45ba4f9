// The rounding errors of a sum and of a product, exactly: the two steps that double-double arithmetic is made of.

/** a + b - fl(a + b). */
export function sumError(a: number, b: number): number {
  const sum = a + b;
  const fromB = sum - a;
  return a - (sum - fromB) + (b - fromB);
}

/** The leading 26 bits of a. */
function upperHalf(a: number): number {
  const spread = (2 ** 27 + 1) * a;
  return spread - (spread - a);
}

/** a b - fl(a b). */
export function productError(a: number, b: number): number {
  const aHigh = upperHalf(a);
  const bHigh = upperHalf(b);
  const aLow = a - aHigh;
  const bLow = b - bHigh;
  return aHigh * bHigh - a * b + aHigh * bLow + aLow * bHigh + aLow * bLow;
}
