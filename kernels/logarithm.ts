// The natural logarithm of pairs of numbers, to about an ulp.
import { add, both, high, low, mul, sub } from "./simd";

// Constants are loaded where they are used: V8 would build a literal vector anew on every turn of the loop.

/** The minimax coefficients of r below, as published with fdlibm. */
const SERIES = memory.data<f64>([
  0.6666666666666735, 0.3999999999940942, 0.2857142874366239, 0.22222198432149784, 0.1818357216161805,
  0.15313837699209373, 0.14798198605116586,
]);
/** A short head, whose product with an exponent is exact, and the rest. */
const LOG_TWO = memory.data<f64>([0.6931471803691238, 1.9082149292705877e-10]);
/** 1, 2 and nearly sqrt(1/2). */
const SMALL = memory.data<f64>([1, 2, 0.7071065902709961]);
/** 2^52, whose last bits can hold an exponent field, and that plus the exponent's bias. */
const LARGE = memory.data<f64>([4503599627370496.0, 4503599627371519.0]);

// @inline
function constant(table: usize, k: usize): v128 {
  return v128.load64_splat(table + 8 * k);
}

/** A step of Horner's rule. */
// @inline
function horner(sum: v128, z: v128, k: usize): v128 {
  return mul(add(sum, constant(SERIES, k)), z);
}

/** x as 2^e (1 + f), with sqrt(1/2) <= 1 + f < sqrt(2). The result has the exponent field of 2^e and the bits of f. */
// @inline
function recentred(x: v128): v128 {
  return i64x2.add(i64x2.sub(x, constant(SMALL, 2)), constant(SMALL, 0));
}

// @inline
function fractionOf(bits: v128): v128 {
  return sub(i64x2.add(i64x2.shr_u(i64x2.shl(bits, 12), 12), constant(SMALL, 2)), constant(SMALL, 0));
}

/** With s = f / (2 + f), log(1 + f) = 2 atanh(s) = 2 s + s r(s^2) = f - s (f - r), whose leading term is exact. */
// @inline
function assemble(bits: v128, f: v128, s: v128, r: v128): v128 {
  const e = sub(v128.or(i64x2.shr_u(bits, 52), constant(LARGE, 0)), constant(LARGE, 1));
  const small = sub(mul(s, sub(f, r)), mul(e, constant(LOG_TWO, 1)));
  return add(mul(e, constant(LOG_TWO, 0)), sub(f, small));
}

/** Replaces each of `count` numbers x by 1 - x^2. */
export function takeComplements(at: usize, count: i32): void {
  const one = constant(SMALL, 0);
  let p = at;
  do {
    const x = v128.load(p);
    v128.store(p, sub(one, mul(x, x)));
    p += 16;
  } while (p < at + 8 * count);
}

/**
 * Replaces each of `count` numbers x by log(max(x, floor)), and returns the least x. If one is not finite, that and
 * one of the logarithms are NaN. Two pairs go through together, since each step waits for the one before it.
 */
export function takeLogarithms(at: usize, count: i32, floor: f64): f64 {
  const floors = both(floor);
  let least = both(f64.POSITIVE_INFINITY);
  let total = both(0);
  let p = at;
  do {
    const x = v128.load(p);
    const y = v128.load(p, 16);
    least = f64x2.pmin(least, f64x2.pmin(x, y));
    total = add(total, add(x, y));
    const xBits = recentred(f64x2.pmax(x, floors));
    const yBits = recentred(f64x2.pmax(y, floors));
    const xf = fractionOf(xBits);
    const yf = fractionOf(yBits);
    const xs = f64x2.div(xf, add(xf, constant(SMALL, 1)));
    const ys = f64x2.div(yf, add(yf, constant(SMALL, 1)));
    const xz = mul(xs, xs);
    const yz = mul(ys, ys);
    let xr = mul(xz, constant(SERIES, 6));
    let yr = mul(yz, constant(SERIES, 6));
    xr = horner(horner(horner(xr, xz, 5), xz, 4), xz, 3);
    yr = horner(horner(horner(yr, yz, 5), yz, 4), yz, 3);
    xr = horner(horner(horner(xr, xz, 2), xz, 1), xz, 0);
    yr = horner(horner(horner(yr, yz, 2), yz, 1), yz, 0);
    v128.store(p, assemble(xBits, xf, xs, xr));
    v128.store(p, assemble(yBits, yf, ys, yr), 16);
    p += 32;
  } while (p < at + 8 * count);
  const poison = 0 * (low(total) + high(total));
  store<f64>(at, load<f64>(at) + poison);
  return min(low(least), high(least)) + poison;
}
