// The rounding error of a product by one fused multiply-add. WGSL does not promise to fuse `fma`, and unfused this
// gives zero, so it is used only on a device that passes the self-test with it.

fn productError(a: f32, b: f32, product: f32) -> f32 {
  return rounded(fma(a, b, -product));
}
