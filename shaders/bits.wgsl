// What both precisions need to know of an f32. Comparisons cannot be trusted with NaN under fast math, so these work
// on bits.

// A number from the host, in a job or a table: the sum of two f32, high part first.
alias Wide = vec2f;

const SIGN_BIT = 0x80000000u;
const INFINITY_BITS = 0x7f800000u;
const NAN_BITS = 0x7fc00000u;

// Set from a uniform when an invocation starts, so that no compiler knows that it is zero.
var<private> opaqueZero: u32;

// Hides x from the compiler, which then cannot simplify across its rounding.
fn rounded(x: f32) -> f32 {
  return bitcast<f32>(bitcast<u32>(x) | opaqueZero);
}

fn isNan(x: Real) -> bool {
  return (bitcast<u32>(highOf(x)) & ~SIGN_BIT) > INFINITY_BITS;
}

// Also true of subnormal numbers, which a device may or may not flush.
fn isZero(x: Real) -> bool {
  return (bitcast<u32>(highOf(x)) & INFINITY_BITS) == 0;
}

fn special(bits: u32) -> Real {
  return real(bitcast<f32>(bits | opaqueZero));
}

// For -126 <= exponent <= 127.
fn powerOfTwo(exponent: i32) -> f32 {
  return bitcast<f32>(u32(exponent + 127) << 23);
}

fn exponentOf(x: f32) -> i32 {
  return i32((bitcast<u32>(x) >> 23) & 255) - 127;
}

// In two steps, so that the power itself need not be an f32.
fn timesPowerOfTwo(x: f32, exponent: i32) -> f32 {
  return rounded(x * powerOfTwo(exponent / 2)) * powerOfTwo(exponent - exponent / 2);
}
