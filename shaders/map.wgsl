// A function of the real part of each entry.

struct Job {
  to: Target,
  x: Source,
  count: u32,
  groups: u32,
  choice: u32,
}

const EXP = 0u;
const RECIPROCAL = 1u;
const SQRT = 2u;

fn visit(job: Job, row: u32, k: u32) {
  let x = load(job.x, row, k).xy;
  var y: Real;
  if (job.choice == EXP) {
    y = exponential(x);
  } else if (job.choice == RECIPROCAL) {
    y = select(divide(ONE, x), special(INFINITY_BITS), isZero(x));
  } else {
    y = squareRoot(x);
  }
  store(job.to, row, k, Complex(y, Real()));
}
