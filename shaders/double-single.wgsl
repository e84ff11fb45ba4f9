// Double-single arithmetic. A Real is the unevaluated sum of two f32, high part first, good to about 2^-48.
//
// Knuth's two-sum and the two-product (product-split.wgsl or product-fused.wgsl) recover rounding errors by
// subtractions that are zero on paper. WGSL lets a compiler simplify those away, so each rounded value goes through
// `rounded`.

alias Real = vec2f;
// The real part, then the imaginary part.
alias Complex = vec4f;

const ONE = Real(1, 0);

fn real(x: f32) -> Real {
  return Real(x, 0);
}

fn highOf(x: Real) -> f32 {
  return x.x;
}

fn re(z: Complex) -> Real {
  return z.xy;
}

fn im(z: Complex) -> Real {
  return z.zw;
}

fn fromWide(z: vec4f) -> Complex {
  return z;
}

fn toWide(z: Complex) -> vec4f {
  return z;
}

fn less(a: Real, b: Real) -> bool {
  return a.x < b.x || (a.x == b.x && a.y < b.y);
}

// Brings the low part within half a unit in the last place of the high part.
fn normalise(x: Real) -> Real {
  let high = rounded(x.x + x.y);
  return Real(high, rounded(x.y - rounded(high - x.x)));
}

// The error is relative to |a| + |b|. Neither need be normalised.
fn add(a: Real, b: Real) -> Real {
  let sum = rounded(a.x + b.x);
  let shareOfB = rounded(sum - a.x);
  let error = rounded(a.x - rounded(sum - shareOfB)) + rounded(b.x - shareOfB);
  return normalise(Real(sum, rounded(error + (a.y + b.y))));
}

// a b, not normalised: fit to be passed to `add`.
fn product(a: Real, b: Real) -> Real {
  let high = rounded(a.x * b.x);
  return Real(high, rounded(productError(a.x, b.x, high) + (a.x * b.y + a.y * b.x)));
}

fn multiply(a: Real, b: Real) -> Real {
  return normalise(product(a, b));
}

// Long division. It takes three digits because f32 division may be 2.5 units in the last place off.
fn divide(a: Real, b: Real) -> Real {
  let first = rounded(a.x / b.x);
  let rest = add(a, -product(b, Real(first, 0)));
  let second = rounded(rest.x / b.x);
  let third = add(rest, -product(b, Real(second, 0))).x / b.x;
  let sum = normalise(Real(first, second));
  return normalise(Real(sum.x, rounded(sum.y + third)));
}

// Exact for every u32.
fn fromInteger(k: u32) -> Real {
  return normalise(Real(f32(k & 0xffff0000u), f32(k & 0xffffu)));
}
