// One radix-2 stage, in place, between two far-apart pieces of a transform that is too long for one binding.

struct Job {
  to: Target,
  partner: Target,
  count: u32,
  groups: u32,
  teamBits: u32,
  parts: u32,
  span: u32,
  cosine: Wide,
  sine: Wide,
  inverse: u32,
}

fn run(job: Job, group: u32, thread: u32) {
  let team = teamOf(job, group, thread, job.to.length);
  let twiddle = fromWide(vec4f(job.cosine, job.sine));
  for (var k = team.first; k < team.end; k += team.size) {
    let a = load(job.to, team.row, k);
    var b = load(job.partner, team.row, k);
    if (job.inverse == 0) {
      b = complexMultiply(b, twiddle);
    }
    var sum = complexAdd(a, b);
    var difference = complexAdd(a, -b);
    if (job.inverse == 1) {
      sum *= 0.5;
      difference = complexMultiply(difference, 0.5 * conjugate(twiddle));
    }
    store(job.to, team.row, k, sum);
    store(job.partner, team.row, k, difference);
  }
}
