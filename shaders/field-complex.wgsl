// The numbers of strip.wgsl and stack.wgsl in the complex field.

alias Number = Complex;

// As many as fit in workgroup memory.
const ENTRIES_PER_THREAD = 2u;

fn narrow(z: Complex) -> Number {
  return z;
}

fn widen(x: Number) -> Complex {
  return x;
}

fn conjugated(x: Number) -> Number {
  return conjugate(x);
}

fn scaled(x: Number, factor: Real) -> Number {
  return complexScale(x, factor);
}

fn divided(x: Number, divisor: Real) -> Number {
  return Complex(divide(x.xy, divisor), divide(x.zw, divisor));
}

// a + b c.
fn addProduct(a: Number, b: Number, c: Number) -> Number {
  return complexAdd(a, complexMultiply(b, c));
}
