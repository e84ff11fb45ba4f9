// A pass from samples towards coefficients. The first one also multiplies spectra or applies a function; the last
// keeps a window of the coefficients.

struct Job {
  // Takes the coefficients from `start` on.
  to: Target,
  // For a real polynomial: takes the imaginary parts, which are its upper half, from `upperStart` on.
  upper: Target,
  // The samples are x, or x y, or x y + x2 y2, according to which are present.
  x: Source,
  y: Source,
  x2: Source,
  y2: Source,
  count: u32,
  groups: u32,
  depth: u32,
  radix: u32,
  spread: u32,
  ticks: u32,
  extraTicks: Wide,
  // Always zero: samples are never in natural order here.
  natural: u32,
  start: u32,
  upperStart: u32,
  // For each term: SHARP and NEGATE.
  form: u32,
  form2: u32,
  // z^(size/2) is i at all samples of a folded polynomial. Otherwise it is 1 before `flipFrom`, and then -1.
  folded: u32,
  flipFrom: u32,
  // If not zero, the samples are instead this function of x and y (see samples.wgsl).
  choice: u32,
  floor: f32,
}

const SHARP = 1u;
const NEGATE = 2u;

fn raised(x: Real, floor: f32) -> Real {
  return select(x, real(floor), highOf(x) < floor && !isNan(x));
}

fn term(job: Job, k: u32, x: Complex, y: Complex, form: u32) -> Complex {
  var left = x;
  if ((form & SHARP) != 0) {
    left = select(conjugate(select(x, -x, k >= job.flipFrom)), swapped(x), job.folded == 1);
  }
  return complexMultiply(select(left, -left, (form & NEGATE) != 0), y);
}

fn sampleAt(job: Job, row: u32, k: u32) -> Complex {
  var value = load(job.x, row, k);
  let y = load(job.y, row, k);
  if (job.choice != 0) {
    value = applied(job.choice, value, y, job.floor);
  } else if (job.y.length > 0) {
    value = term(job, k, value, y, job.form);
  }
  if (job.y2.length > 0) {
    value = complexAdd(value, term(job, k, load(job.x2, row, k), load(job.y2, row, k), job.form2));
  }
  return value;
}

// Replaces each line of the tile, which is in bit-reversed order, by its DFT, by decimation in time.
fn transformLines(job: Job, entries: u32, thread: u32) {
  workgroupBarrier();
  for (var bits = 2u; bits <= job.radix; bits += 2) {
    for (var t = thread; t < entries / 4; t += THREADS) {
      let fly = butterflyAt(job, t, bits, 2);
      var b = take(fly.at.z);
      var c = take(fly.at.y);
      var d = take(fly.at.w);
      if (bits > 2) {
        b = complexMultiply(b, twiddle(fly.j, bits));
        c = complexMultiply(c, twiddle(2 * fly.j, bits));
        d = complexMultiply(d, twiddle(3 * fly.j, bits));
      }
      let y = fourPoints(take(fly.at.x), b, c, d);
      put(fly.at.x, y[0]);
      put(fly.at.y, y[1]);
      put(fly.at.z, y[2]);
      put(fly.at.w, y[3]);
    }
    workgroupBarrier();
  }
  if ((job.radix & 1) == 1) {
    for (var t = thread; t < entries / 2; t += THREADS) {
      let fly = butterflyAt(job, t, job.radix, 1);
      let a = take(fly.at.x);
      let b = complexMultiply(take(fly.at.y), twiddle(fly.j, job.radix));
      put(fly.at.x, complexAdd(a, b));
      put(fly.at.y, complexAdd(a, -b));
    }
    workgroupBarrier();
  }
}

// The inverse DFT is the forward one between two conjugations.
fn run(job: Job, group: u32, thread: u32) {
  let entries = entryCount(job, group);
  for (var e = thread; e < entries; e += THREADS) {
    let entry = inputAt(job, group, e);
    put(entry.at, conjugate(sampleAt(job, entry.row, entry.k)));
  }
  transformLines(job, entries, thread);
  for (var e = thread; e < entries; e += THREADS) {
    let entry = inputAt(job, group, e);
    // Indices before a window's start wrap around to beyond its end.
    let at = entry.k - vec2u(job.start, job.upperStart);
    if (at.x < job.to.length || at.y < job.upper.length) {
      let value = conjugate(twisted(job, entry, take(entry.at))) * powerOfTwo(-i32(job.radix));
      store(job.to, entry.row, at.x, value);
      store(job.upper, entry.row, at.y, swapped(value));
    }
  }
}
