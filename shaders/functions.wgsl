// Elementary functions in double-single arithmetic. WGSL's own stop at f32 accuracy or before.

const LN2 = Real(0.693147182464599609375, 0.693147180559945309417 - 0.693147182464599609375);

fn squareRoot(x: Real) -> Real {
  var y = Real(rounded(sqrt(x.x)), 0);
  // Two Newton steps, since the first guess may be several units in the last place off.
  for (var i = 0; i < 2; i++) {
    y = add(y, Real(add(x, -product(y, y)).x / (2 * y.x), 0));
  }
  return select(select(y, special(NAN_BITS), x.x < 0), Real(), isZero(x));
}

// exp(x) = 2^k exp(r) with |r| <= ln 2 / 2, by Taylor's series.
fn exponential(x: Real) -> Real {
  let k = round(clamp(x.x, -87, 88) / LN2.x);
  let r = add(add(x, -product(Real(k, 0), Real(LN2.x, 0))), Real(-k * LN2.y, 0));
  var sum = ONE;
  for (var n = 12; n > 0; n--) {
    sum = add(ONE, product(multiply(r, tables.reciprocals[n]), sum));
  }
  let inRange = select(select(sum * powerOfTwo(i32(k)), Real(), x.x < -87), special(INFINITY_BITS), x.x > 88);
  return select(inRange, x, isNan(x));
}

// For positive x = 2^k m with m near 1: log x = k ln 2 + 2 atanh(s), where s = (m - 1) / (m + 1).
fn logarithm(x: Real) -> Real {
  let k = min(exponentOf(x.x * sqrt(2.0)), 126);
  let m = x * powerOfTwo(-k);
  let s = divide(add(m, -ONE), add(m, ONE));
  let square = multiply(s, s);
  // The terms from s^10 on are too small to need a low part.
  let t = square.x;
  var sum = Real(1.0 / 11 + t * (1.0 / 13 + t * (1.0 / 15 + t * (1.0 / 17 + t / 19))), 0);
  for (var n = 9; n > 0; n -= 2) {
    sum = add(tables.reciprocals[n], product(square, sum));
  }
  return add(product(Real(f32(k), 0), LN2), product(2 * s, sum));
}
