// One real number in every entry.

struct Job {
  to: Target,
  count: u32,
  groups: u32,
  teamBits: u32,
  parts: u32,
  span: u32,
  value: Wide,
}

fn run(job: Job, group: u32, thread: u32) {
  let team = teamOf(job, group, thread, job.to.length);
  for (var k = team.first; k < team.end; k += team.size) {
    store(job.to, team.row, k, Complex(job.value, Real()));
  }
}
