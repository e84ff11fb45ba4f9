// Constants from the host, and the roots of unity made from them. WGSL's own sin and cos are good only to 2^-11.

struct Tables {
  // exp(-2 pi i k / 2^11).
  coarse: array<vec4f, 2048>,
  // exp(-2 pi i k / 2^22) - 1. Without the 1, a product with it rounds only once at full size.
  fine: array<vec4f, 2048>,
  // 1 / k.
  reciprocals: array<Wide, 32>,
}

@group(0) @binding(1) var<storage, read> tables: Tables;

// 2 pi / 2^32.
const RADIANS_PER_TICK = Wide(6.283185482025146484375, 6.283185307179586477 - 6.283185482025146484375) * 0x1p-32f;

// exp(-2 pi i k / 2^11).
fn coarseRoot(k: u32) -> Complex {
  return fromWide(tables.coarse[k]);
}

// exp(-2 pi i (ticks + extra) / 2^32), for `extra` up to a few thousand.
fn root(ticks: u32, extra: Real) -> Complex {
  let coarse = coarseRoot(ticks >> 21);
  if ((ticks & 0x1fffff) == 0 && isZero(extra)) {
    return coarse;
  }
  var fine = fromWide(tables.fine[(ticks >> 10) & 2047]);
  if ((ticks & 1023) != 0 || !isZero(extra)) {
    // What the tables leave is below 5e-6 radians, where two terms of the series do.
    let angle = multiply(add(real(f32(ticks & 1023)), extra), narrowed(RADIANS_PER_TICK));
    let t = highOf(angle);
    let cosine = -0.5 * t * t;
    let x = highOf(re(fine));
    let y = highOf(im(fine));
    fine = complexAdd(fine, Complex(real(x * cosine + y * t + cosine), add(real(y * cosine - x * t), -angle)));
  }
  return complexAdd(coarse, complexMultiply(coarse, fine));
}
