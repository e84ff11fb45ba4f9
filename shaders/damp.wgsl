// to_k = x_k 2^(rate (start + k)) / over, without the constant term: moves a series to a circle of another radius.

struct Job {
  to: Target,
  x: Source,
  // One number a row; 1 if absent.
  over: Source,
  count: u32,
  groups: u32,
  teamBits: u32,
  parts: u32,
  span: u32,
  start: u32,
  rate: f32,
}

fn run(job: Job, group: u32, thread: u32) {
  let team = teamOf(job, group, thread, job.to.length);
  if (team.first >= team.end) {
    return;
  }
  let factor = 1 / select(1, re(load(job.over, team.row, 0)), job.over.length > 0);
  for (var k = team.first; k < team.end; k += team.size) {
    let value = load(job.x, team.row, k) * (factor * exp2(job.rate * f32(job.start + k)));
    store(job.to, team.row, k, select(value, Complex(), job.start + k == 0));
  }
}
