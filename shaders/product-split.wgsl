// The rounding error of a product by Dekker's splitting, which every device can do.

// Two halves of 12 bits, whose products are exact.
fn halves(x: f32) -> vec2f {
  let high = bitcast<f32>(bitcast<u32>(x) & 0xfffff000u);
  return vec2f(high, rounded(x - high));
}

fn productError(a: f32, b: f32, product: f32) -> f32 {
  let u = halves(a);
  let v = halves(b);
  return rounded(rounded(rounded(u.x * v.x - product) + u.x * v.y) + u.y * v.x) + u.y * v.y;
}
