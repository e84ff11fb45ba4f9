// The natural logarithm of pairs of numbers, to within an ulp.
import { add, both, high, low, mul, sub } from "./simd";

const ROOT_HALF_BITS: i64 = 0x3fe6a09e00000000;
const ONE_BITS: i64 = 0x3ff0000000000000;
const TWO_TO_52: f64 = 4503599627370496.0;
/** log 2 as a short head, whose product with an exponent is exact, and the rest. */
const LOG_TWO_HEAD: f64 = 0.6931471803691238;
const LOG_TWO_TAIL: f64 = 1.9082149292705877e-10;

/**
 * Replaces each of `count` numbers x by log(max(x, floor)). Returns the least x, or NaN if one is not finite.
 *
 * With x = 2^e (1 + f), sqrt(1/2) <= 1 + f < sqrt(2) and s = f / (2 + f), log(1 + f) = 2 atanh(s) = 2 s + s r(s^2).
 * The coefficients of r are the minimax ones published with fdlibm.
 */
export function takeLogarithms(at: usize, count: i32, floor: f64): f64 {
  let least = both(f64.POSITIVE_INFINITY);
  let poison = both(0);
  for (let p = at; p < at + 8 * count; p += 16) {
    const x = v128.load(p);
    least = f64x2.pmin(least, x);
    poison = add(poison, sub(x, x));
    const bits = i64x2.add(f64x2.pmax(x, both(floor)), i64x2.splat(ONE_BITS - ROOT_HALF_BITS));
    const e = sub(v128.or(i64x2.shr_u(bits, 52), both(TWO_TO_52)), both(TWO_TO_52 + 1023));
    const f = sub(i64x2.add(i64x2.shr_u(i64x2.shl(bits, 12), 12), i64x2.splat(ROOT_HALF_BITS)), both(1));
    const s = f64x2.div(f, add(f, both(2)));
    const z = mul(s, s);
    const w = mul(z, z);
    const even = add(
      both(0.3999999999940942),
      mul(w, add(both(0.22222198432149784), mul(w, both(0.15313837699209373)))),
    );
    const late = add(both(0.1818357216161805), mul(w, both(0.14798198605116586)));
    const odd = add(both(0.6666666666666735), mul(w, add(both(0.2857142874366239), mul(w, late))));
    const r = add(mul(z, odd), mul(w, even));
    // 2 s = f - s f, so the leading term is exact.
    const small = sub(mul(s, sub(f, r)), mul(e, both(LOG_TWO_TAIL)));
    v128.store(p, add(add(mul(e, both(LOG_TWO_HEAD)), poison), sub(f, small)));
  }
  return min(low(least), high(least)) + low(poison) + high(poison);
}
