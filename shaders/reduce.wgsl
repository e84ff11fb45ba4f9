// One level of a tree reduction: entry p of each row of `to` sums up entries p span to (p + 1) span - 1 of x.
// A team of threads takes each such part, so that short rows share a workgroup.

struct Job {
  to: Target,
  x: Source,
  y: Source,
  count: u32,
  groups: u32,
  teamBits: u32,
  span: u32,
  choice: u32,
  // Count in what `to` already holds.
  accumulate: u32,
}

// Re sum conj(x) y, or Re sum x when there is no y.
const SUM = 0u;
// The largest modulus.
const PEAK = 1u;
// The least real part.
const LEAST = 2u;

var<workgroup> partial: array<Real, THREADS>;

// NaN wins every comparison.
fn merge(choice: u32, a: Real, b: Real) -> Real {
  if (choice == SUM) {
    return add(a, b);
  }
  return select(a, b, isNan(b) || (!isNan(a) && less(a, b) == (choice == PEAK)));
}

fn contribution(job: Job, row: u32, k: u32) -> Real {
  let x = load(job.x, row, k);
  if (job.choice == PEAK) {
    return modulus(x);
  }
  if (job.y.length == 0) {
    return x.xy;
  }
  let y = load(job.y, row, k);
  return add(product(x.xy, y.xy), product(x.zw, y.zw));
}

fn run(job: Job, group: u32, thread: u32) {
  let team = 1u << job.teamBits;
  let member = thread & (team - 1);
  let task = (group * THREADS + thread) >> job.teamBits;
  let row = task / job.to.length;
  let part = task - row * job.to.length;
  let end = select(0, min(job.x.length, (part + 1) * job.span), row < job.count);
  var total = select(Real(), Real(0x1.fffffep127f, 0), job.choice == LEAST);
  for (var k = part * job.span + member; k < end; k += team) {
    total = merge(job.choice, total, contribution(job, row, k));
  }
  for (var half = team / 2; half > 0; half /= 2) {
    if (member >= half && member < 2 * half) {
      partial[thread] = total;
    }
    workgroupBarrier();
    if (member < half) {
      total = merge(job.choice, total, partial[thread + half]);
    }
  }
  if (member == 0 && row < job.count) {
    if (job.accumulate == 1) {
      total = merge(job.choice, total, load(job.to, row, part).xy);
    }
    store(job.to, row, part, Complex(total, Real()));
  }
}
