// The 16 KiB of workgroup memory of an FFT pass in plain f32.

const TILE_BITS = 11u;

var<workgroup> tile: array<Complex, TILE>;

fn take(at: u32) -> Complex {
  return tile[at];
}

fn put(at: u32, value: Complex) {
  tile[at] = value;
}
