// The 16 KiB of workgroup memory of an FFT pass in full precision. Real and imaginary parts are kept apart, so that
// an entry has 8 bytes, as it has in plain f32, and one arrangement avoids bank conflicts in both.

const TILE_BITS = 10u;

var<workgroup> tileRe: array<Real, TILE>;
var<workgroup> tileIm: array<Real, TILE>;

fn take(at: u32) -> Complex {
  return Complex(tileRe[at], tileIm[at]);
}

fn put(at: u32, value: Complex) {
  tileRe[at] = re(value);
  tileIm[at] = im(value);
}
