// The numbers of strip.wgsl and stack.wgsl in the real field, where a layer takes a quarter of the arithmetic.

alias Number = Real;

// As many as fit in workgroup memory.
const ENTRIES_PER_THREAD = 4u;

fn narrow(z: Complex) -> Number {
  return z.xy;
}

fn widen(x: Number) -> Complex {
  return Complex(x, Real());
}

fn conjugated(x: Number) -> Number {
  return x;
}

fn scaled(x: Number, factor: Real) -> Number {
  return multiply(x, factor);
}

fn divided(x: Number, divisor: Real) -> Number {
  return divide(x, divisor);
}

// a + b c.
fn addProduct(a: Number, b: Number, c: Number) -> Number {
  return add(a, product(b, c));
}
