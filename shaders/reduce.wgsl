// One level of a tree reduction: entry p of each row of `to` sums up part p of that row of x.

struct Job {
  to: Target,
  x: Source,
  y: Source,
  count: u32,
  groups: u32,
  teamBits: u32,
  parts: u32,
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

// Scaled first, so that the squares stay within the range of f32.
fn modulus(z: Complex) -> Real {
  let k = clamp(exponentOf(max(abs(highOf(re(z))), abs(highOf(im(z))))), -126, 126);
  let w = z * powerOfTwo(-k);
  return squareRoot(inner(w, w)) * powerOfTwo(k);
}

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
    return re(x);
  }
  return inner(x, load(job.y, row, k));
}

fn run(job: Job, group: u32, thread: u32) {
  let team = teamOf(job, group, thread, job.x.length);
  var total = select(Real(), real(0x1.fffffep127f), job.choice == LEAST);
  for (var k = team.first; k < team.end; k += team.size) {
    total = merge(job.choice, total, contribution(job, team.row, k));
  }
  // Not team.size: a barrier needs a loop that the compiler knows to be the same for all threads.
  for (var half = (1u << job.teamBits) / 2; half > 0; half /= 2) {
    if (team.member >= half && team.member < 2 * half) {
      partial[thread] = total;
    }
    workgroupBarrier();
    if (team.member < half) {
      total = merge(job.choice, total, partial[thread + half]);
    }
  }
  if (team.member == 0 && team.row < job.count) {
    if (job.accumulate == 1) {
      total = merge(job.choice, total, re(load(job.to, team.row, team.part)));
    }
    store(job.to, team.row, team.part, Complex(total, Real()));
  }
}
