// A pass from coefficients towards samples. The first one also pads with zeros and folds real rows in half.

struct Job {
  to: Target,
  coefficients: Source,
  // The upper half of a real polynomial, which becomes the imaginary part.
  upper: Source,
  count: u32,
  groups: u32,
  depth: u32,
  radix: u32,
  spread: u32,
  ticks: u32,
  extraTicks: Real,
  // Store the samples in natural order. `to` must then be other memory, unless this is the only pass.
  natural: u32,
  // These two make it an inverse DFT: conjugate what is loaded, and store conjugates times a factor that is not zero.
  conjugateInput: u32,
  conjugateOutputTimes: f32,
}

fn run(job: Job, group: u32, thread: u32) {
  let entries = entryCount(job, group);
  for (var e = thread; e < entries; e += THREADS) {
    let entry = entryAt(job, group, e);
    var value = load(job.coefficients, entry.row, entry.k);
    if (job.upper.length > 0) {
      value = Complex(value.xy, load(job.upper, entry.row, entry.k).xy);
    }
    value = select(value, conjugate(value), job.conjugateInput == 1);
    tile[entry.line + entry.j] = twisted(job, entry, value);
  }
  transformLines(job.radix, entries, thread);
  for (var e = thread; e < entries; e += THREADS) {
    let entry = entryAt(job, group, e);
    let k = select(entry.k, reversed(entry.k, job.depth + job.radix), job.natural == 1);
    let value = tile[entry.line + entry.j];
    store(job.to, entry.row, k, select(value, conjugate(value) * job.conjugateOutputTimes, job.conjugateOutputTimes > 0));
  }
}
