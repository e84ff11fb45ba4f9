// A pass from samples towards coefficients. The first one also multiplies spectra or takes the logarithm; the last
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
  extraTicks: Real,
  start: u32,
  upperStart: u32,
  // For each term: SHARP and NEGATE.
  form: u32,
  form2: u32,
  // z^(size/2) is i at all samples of a folded polynomial. Otherwise it is 1 before `flipFrom`, and then -1.
  folded: u32,
  flipFrom: u32,
  // If not zero, each part p of x, real and imaginary, becomes log(max(p, logFloor)).
  logFloor: f32,
}

const SHARP = 1u;
const NEGATE = 2u;

fn term(job: Job, k: u32, x: Complex, y: Complex, form: u32) -> Complex {
  var left = x;
  if ((form & SHARP) != 0) {
    left = select(conjugate(select(x, -x, k >= job.flipFrom)), x.zwxy, job.folded == 1);
  }
  return complexMultiply(select(left, -left, (form & NEGATE) != 0), y);
}

fn sampleAt(job: Job, row: u32, k: u32) -> Complex {
  var value = load(job.x, row, k);
  if (job.y.length > 0) {
    value = term(job, k, value, load(job.y, row, k), job.form);
  }
  if (job.y2.length > 0) {
    value = complexAdd(value, term(job, k, load(job.x2, row, k), load(job.y2, row, k), job.form2));
  }
  if (job.logFloor > 0) {
    for (var part = 0; part < 2; part++) {
      let raised = select(value.xy, Real(job.logFloor, 0), value.x < job.logFloor && !isNan(value.xy));
      value = Complex(value.zw, logarithm(raised));
    }
  }
  return value;
}

// The inverse DFT is the forward one between two conjugations.
fn run(job: Job, group: u32, thread: u32) {
  let entries = entryCount(job, group);
  for (var e = thread; e < entries; e += THREADS) {
    let entry = entryAt(job, group, e);
    tile[entry.line + reversed(entry.j, job.radix)] = conjugate(sampleAt(job, entry.row, entry.k));
  }
  transformLines(job.radix, entries, thread);
  for (var e = thread; e < entries; e += THREADS) {
    let entry = entryAt(job, group, e);
    // Indices before a window's start wrap around to beyond its end.
    let at = entry.k - vec2u(job.start, job.upperStart);
    if (at.x < job.to.length || at.y < job.upper.length) {
      let sum = tile[entry.line + reversed(entry.j, job.radix)];
      let value = conjugate(twisted(job, entry, sum)) * powerOfTwo(-i32(job.radix));
      store(job.to, entry.row, at.x, value);
      store(job.upper, entry.row, at.y, value.zwxy);
    }
  }
}
