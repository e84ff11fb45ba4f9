// to = x y + plus, entry by entry. An x with one entry a row multiplies the whole row.

struct Job {
  to: Target,
  x: Source,
  y: Source,
  plus: Source,
  count: u32,
  groups: u32,
  teamBits: u32,
  parts: u32,
  span: u32,
  conjugated: u32,
}

fn run(job: Job, group: u32, thread: u32) {
  let team = teamOf(job, group, thread, job.to.length);
  for (var k = team.first; k < team.end; k += team.size) {
    let x = load(job.x, team.row, min(k, job.x.length - 1));
    let term = complexMultiply(select(x, conjugate(x), job.conjugated != 0), load(job.y, team.row, k));
    store(job.to, team.row, k, complexAdd(term, load(job.plus, team.row, k)));
  }
}
