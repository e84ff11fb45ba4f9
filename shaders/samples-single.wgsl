// The functions that the first pass of an inverse transform can apply to its samples, in plain f32.

// These two take each part, real and imaginary, by itself: log x, and y / x.
const LOGARITHM = 1u;
const QUOTIENT = 2u;
// 1 / (1 + x) - 1. Any other choice is exp(x) - 1. Without the 1, rounding is in proportion to x.
const RECIPROCAL = 3u;

const HALVINGS = 8;

// WGSL's sin and cos are too coarse, so this sums the series of a halved argument, and squares it back.
fn exponentialLessOne(x: Complex) -> Complex {
  let u = x * powerOfTwo(-HALVINGS);
  var value = u / 4;
  for (var n = 3; n > 0; n--) {
    value = complexMultiply(u, Complex(1, 0) + value) / f32(n);
  }
  for (var n = 0; n < HALVINGS; n++) {
    value = 2 * value + complexMultiply(value, value);
  }
  return value;
}

fn applied(choice: u32, x: Complex, y: Complex, floor: f32) -> Complex {
  let parts = Complex(raised(x.x, floor), raised(x.y, floor));
  if (choice == LOGARITHM) {
    return Complex(logarithm(parts.x), logarithm(parts.y));
  }
  if (choice == QUOTIENT) {
    return y / parts;
  }
  if (choice == RECIPROCAL) {
    let divisor = Complex(1, 0) + x;
    return -complexMultiply(x, conjugate(divisor)) / inner(divisor, divisor);
  }
  return exponentialLessOne(x);
}
