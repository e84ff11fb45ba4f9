// Double-single arithmetic. A Real is the unevaluated sum of two f32, high part first, good to about 2^-48.
//
// The algorithms are Knuth's two-sum and Dekker's two-product, which recover rounding errors by subtractions that
// are zero on paper. WGSL lets a compiler simplify those away, so each rounded value goes through `rounded`.

alias Real = vec2f;
// The real part, then the imaginary part.
alias Complex = vec4f;

const ONE = Real(1, 0);

// Set from a uniform when an invocation starts, so that no compiler knows that it is zero.
var<private> opaqueZero: u32;

fn rounded(x: f32) -> f32 {
  return bitcast<f32>(bitcast<u32>(x) | opaqueZero);
}

// Comparisons cannot be trusted with NaN under fast math, so these work on bits.
const INFINITY_BITS = 0x7f800000u;
const NAN_BITS = 0x7fc00000u;

fn isNan(x: Real) -> bool {
  return (bitcast<u32>(x.x) & 0x7fffffffu) > INFINITY_BITS;
}

fn special(bits: u32) -> Real {
  return Real(bitcast<f32>(bits | opaqueZero), 0);
}

// Also true of subnormal numbers, which a device may or may not flush.
fn isZero(x: Real) -> bool {
  return (bitcast<u32>(x.x) & INFINITY_BITS) == 0;
}

// For -126 <= exponent <= 127.
fn powerOfTwo(exponent: i32) -> f32 {
  return bitcast<f32>(u32(exponent + 127) << 23);
}

fn exponentOf(x: f32) -> i32 {
  return i32((bitcast<u32>(x) >> 23) & 255) - 127;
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

// Two halves of 12 bits, whose products are exact. `fma` would be shorter, but WGSL does not promise to fuse it.
fn halves(x: f32) -> vec2f {
  let high = bitcast<f32>(bitcast<u32>(x) & 0xfffff000u);
  return vec2f(high, rounded(x - high));
}

// a b, not normalised: fit to be passed to `add`.
fn product(a: Real, b: Real) -> Real {
  let u = halves(a.x);
  let v = halves(b.x);
  let high = rounded(a.x * b.x);
  let error = rounded(rounded(rounded(u.x * v.x - high) + u.x * v.y) + u.y * v.x) + u.y * v.y;
  return Real(high, rounded(error + (a.x * b.y + a.y * b.x)));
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

fn conjugate(z: Complex) -> Complex {
  return Complex(z.xy, -z.zw);
}

fn complexAdd(a: Complex, b: Complex) -> Complex {
  return Complex(add(a.xy, b.xy), add(a.zw, b.zw));
}

fn complexScale(z: Complex, factor: Real) -> Complex {
  return Complex(multiply(z.xy, factor), multiply(z.zw, factor));
}

fn complexMultiply(a: Complex, b: Complex) -> Complex {
  return Complex(add(product(a.xy, b.xy), -product(a.zw, b.zw)), add(product(a.xy, b.zw), product(a.zw, b.xy)));
}
