// The unscrambled Sobol sequence, in Gray-code order. The direction numbers are those of S. Joe and F. Y. Kuo,
// "Constructing Sobol sequences with better two-dimensional projections", SIAM J. Sci. Comput. 30 (2008).

const BITS = 30;

/** From the second axis on: a primitive polynomial, as the bits of its coefficients, and the first numbers m_k. */
const DIRECTIONS: readonly (readonly [polynomial: number, first: readonly number[]])[] = [
  [3, [1]],
  [7, [1, 3]],
  [11, [1, 3, 1]],
  [13, [1, 1, 1]],
  [19, [1, 1, 3, 3]],
  [25, [1, 3, 5, 13]],
];

function directionsOf(axis: number): number[] {
  if (axis === 0) return Array.from({ length: BITS }, (_, k) => 1 << (BITS - 1 - k));
  const [polynomial, first] = DIRECTIONS[axis - 1];
  const degree = first.length;
  const v = first.map((m, k) => m << (BITS - 1 - k));
  for (let k = degree; k < BITS; k++) {
    v[k] = v[k - degree] >> degree;
    for (let j = 1; j <= degree; j++) if ((polynomial >> (degree - j)) & 1) v[k] ^= v[k - j];
  }
  return v;
}

/** One coordinate, for an axis from 0 to 6, of points 1 to `count`. Point 0 is the origin, and is left out. */
export function sobol(axis: number, count: number): Float64Array {
  const directions = directionsOf(axis);
  const values = new Float64Array(count);
  for (let k = 1, bits = 0; k <= count; k++) {
    bits ^= directions[31 - Math.clz32(k & -k)];
    values[k - 1] = bits / 2 ** BITS;
  }
  return values;
}
