// Constants from the host, and the roots of unity made from them. WGSL's own sin and cos are good only to 2^-11.

struct Tables {
  // exp(-2 pi i k / 2^11).
  coarse: array<Complex, 2048>,
  // exp(-2 pi i k / 2^22) - 1. Without the 1, a product with it rounds only once at full size.
  fine: array<Complex, 2048>,
  // 1 / k.
  reciprocals: array<Real, 32>,
}

@group(0) @binding(1) var<storage, read> tables: Tables;

// 2 pi / 2^32.
const RADIANS_PER_TICK = Real(6.283185482025146484375, 6.283185307179586477 - 6.283185482025146484375) * 0x1p-32f;

// exp(-2 pi i (ticks + extra) / 2^32), for `extra` up to about a thousand.
fn root(ticks: u32, extra: Real) -> Complex {
  let coarse = tables.coarse[ticks >> 21];
  var fine = tables.fine[(ticks >> 10) & 2047];
  if ((ticks & 1023) != 0 || extra.x != 0) {
    // What the tables leave is below 3e-6 radians, where two terms of the series do.
    let angle = multiply(add(Real(f32(ticks & 1023), 0), extra), RADIANS_PER_TICK);
    let cosine = -0.5 * angle.x * angle.x;
    let cross = Complex(fine.x * cosine + fine.z * angle.x + cosine, 0, fine.z * cosine - fine.x * angle.x, 0);
    fine = complexAdd(fine, Complex(cross.xy, add(cross.zw, -angle)));
  }
  return complexAdd(coarse, complexMultiply(coarse, fine));
}
