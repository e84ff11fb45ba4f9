// The functions that the first pass of an inverse transform can apply to its samples, in full precision.

// Of each part, real and imaginary, by itself.
const LOGARITHM = 1u;

fn applied(choice: u32, x: Complex, y: Complex, floor: f32) -> Complex {
  var value = x;
  // A loop, so that the logarithm is compiled once.
  for (var part = 0; part < 2; part++) {
    value = Complex(im(value), logarithm(raised(re(value), floor)));
  }
  return value;
}
