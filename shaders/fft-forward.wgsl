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
  extraTicks: Wide,
  // Store the samples in natural order. `to` must then be other memory, unless this is the only pass.
  natural: u32,
  // These two make it an inverse DFT: conjugate what is loaded, and store conjugates times a factor that is not zero.
  conjugateInput: u32,
  conjugateOutputTimes: f32,
}

// Replaces each line of the tile by its DFT in bit-reversed order, by decimation in frequency.
fn transformLines(job: Job, entries: u32, thread: u32) {
  workgroupBarrier();
  if ((job.radix & 1) == 1) {
    for (var t = thread; t < entries / 2; t += THREADS) {
      let fly = butterflyAt(job, t, job.radix, 1);
      let a = take(fly.at.x);
      let b = take(fly.at.y);
      put(fly.at.x, complexAdd(a, b));
      put(fly.at.y, complexMultiply(complexAdd(a, -b), twiddle(fly.j, job.radix)));
    }
    workgroupBarrier();
  }
  for (var bits = job.radix & ~1u; bits > 0; bits -= 2) {
    for (var t = thread; t < entries / 4; t += THREADS) {
      let fly = butterflyAt(job, t, bits, 2);
      var y = fourPoints(take(fly.at.x), take(fly.at.y), take(fly.at.z), take(fly.at.w));
      if (bits > 2) {
        y[1] = complexMultiply(y[1], twiddle(fly.j, bits));
        y[2] = complexMultiply(y[2], twiddle(2 * fly.j, bits));
        y[3] = complexMultiply(y[3], twiddle(3 * fly.j, bits));
      }
      put(fly.at.x, y[0]);
      put(fly.at.y, y[2]);
      put(fly.at.z, y[1]);
      put(fly.at.w, y[3]);
    }
    workgroupBarrier();
  }
}

fn run(job: Job, group: u32, thread: u32) {
  let entries = entryCount(job, group);
  for (var e = thread; e < entries; e += THREADS) {
    let entry = inputAt(job, group, e);
    var value = load(job.coefficients, entry.row, entry.k);
    if (job.upper.length > 0) {
      value = Complex(re(value), re(load(job.upper, entry.row, entry.k)));
    }
    put(entry.at, twisted(job, entry, select(value, conjugate(value), job.conjugateInput == 1)));
  }
  transformLines(job, entries, thread);
  for (var e = thread; e < entries; e += THREADS) {
    let entry = outputAt(job, group, e);
    let value = take(entry.at);
    let inverted = conjugate(value) * job.conjugateOutputTimes;
    store(job.to, entry.row, entry.k, select(value, inverted, job.conjugateOutputTimes > 0));
  }
}
