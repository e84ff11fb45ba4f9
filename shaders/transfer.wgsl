// Between the host's Float64 numbers, whose bits are copied as they are, and the device's own. The host then makes no
// pass over them.

struct Job {
  // The device's numbers, which are read with `toHost`.
  to: Target,
  // The Float64 planes, low word first. Real numbers have only the first.
  realParts: Target,
  imaginaryParts: Target,
  count: u32,
  groups: u32,
  teamBits: u32,
  parts: u32,
  span: u32,
  toHost: u32,
}

// A Float64 has this many more bits of mantissa than an f32, and this much more bias in its exponent.
const EXTRA_BITS = 29u;
const EXTRA_BIAS = 896u;

fn fromFloat64(words: vec2u) -> Real {
  let size = words.y & ~SIGN_BIT;
  let exponent = i32(size >> 20) - 1023;
  let up = (words.x >> (EXTRA_BITS - 1)) & 1;
  // Rounding up may carry into the exponent, which is as it should be.
  var high = (((size - (EXTRA_BIAS << 20)) << 3) | (words.x >> EXTRA_BITS)) + up;
  let rest = i32(words.x & ((1u << EXTRA_BITS) - 1)) - i32(up << EXTRA_BITS);
  var low = timesPowerOfTwo(f32(rest), clamp(exponent, -126, 127) - 52);
  if (exponent < -126 || exponent > 127 || high == INFINITY_BITS) {
    let nan = size > 0x7ff00000u || (size == 0x7ff00000u && words.x != 0);
    high = select(select(INFINITY_BITS, NAN_BITS, nan), 0, exponent < 0);
    low = 0;
  }
  return bitcast<Real>(vec2u(high, bitcast<u32>(low)) ^ vec2u(words.y & SIGN_BIT));
}

fn toFloat64(value: Real) -> vec2u {
  let finite = (bitcast<u32>(value.x) & INFINITY_BITS) != INFINITY_BITS;
  let x = select(value, normalise(value), finite);
  let sign = bitcast<u32>(x.x) & SIGN_BIT;
  let size = bitcast<u32>(x.x) & ~SIGN_BIT;
  if (size >= INFINITY_BITS || isZero(x)) {
    return vec2u(0, select(sign | (size >> 3) | 0x7ff00000u, 0, isZero(x)));
  }
  let low = select(x.y, -x.y, sign != 0);
  // Just below a power of two, the last place is half as large.
  let exponent = exponentOf(x.x) - i32(low < 0 && (size << 9) == 0);
  let places = i32(round(timesPowerOfTwo(low, 52 - exponent)));
  let before = size << EXTRA_BITS;
  let after = before + bitcast<u32>(places);
  let carry = u32(after < before) - u32(places < 0);
  return vec2u(after, sign | ((size >> 3) + (EXTRA_BIAS << 20) + carry));
}

fn run(job: Job, group: u32, thread: u32) {
  let team = teamOf(job, group, thread, job.to.length);
  for (var k = team.first; k < team.end; k += team.size) {
    var value = load(job.to, team.row, select(job.to.length, k, job.toHost == 1));
    // The parts take turns in the first half of `value`.
    for (var part = 0; part < 2; part++) {
      var plane = job.realParts;
      if (part == 1) {
        plane = job.imaginaryParts;
      }
      var x = re(value);
      if (plane.length > 0 && job.toHost == 1) {
        storeBits(plane.place >> 1, indexOf(plane, team.row, k), toFloat64(x).xyxy);
      } else if (plane.length > 0) {
        x = fromFloat64(loadBits(plane.place >> 1, indexOf(plane, team.row, k)).xy);
      }
      value = Complex(im(value), x);
    }
    if (job.toHost == 0) {
      store(job.to, team.row, k, value);
    }
  }
}
