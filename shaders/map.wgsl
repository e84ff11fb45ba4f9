// A function of the real part of each entry.

struct Job {
  to: Target,
  x: Source,
  count: u32,
  groups: u32,
  teamBits: u32,
  parts: u32,
  span: u32,
  choice: u32,
}

// Any other choice is the square root.
const EXP = 0u;
const RECIPROCAL = 1u;

fn apply(choice: u32, x: Real) -> Real {
  if (choice == EXP) {
    return exponential(x);
  }
  if (choice == RECIPROCAL) {
    return select(divide(ONE, x), special(INFINITY_BITS), isZero(x));
  }
  return squareRoot(x);
}

fn run(job: Job, group: u32, thread: u32) {
  let team = teamOf(job, group, thread, job.to.length);
  for (var k = team.first; k < team.end; k += team.size) {
    store(job.to, team.row, k, Complex(apply(job.choice, load(job.x, team.row, k).xy), Real()));
  }
}
