// Multiplies out layers, last first: a <- d a - sign conj(gamma) z b, and b <- gamma a + d z b. One team a row.

struct Job {
  a: Target,
  b: Target,
  gamma: Source,
  diagonal: Source,
  count: u32,
  groups: u32,
  teamBits: u32,
  sign: f32,
}

fn run(job: Job, group: u32, thread: u32) {
  let team = teamOf(job.teamBits, group, thread);
  let row = team.index;
  let n = select(0, job.gamma.length, row < job.count);
  // Workgroup memory starts as zeros. The first layer touches only entries of member 0, so this needs no barrier.
  if (team.member == 0) {
    a[team.base] = narrow(Complex(ONE, Real()));
  }
  for (var done = 0u; done < job.gamma.length; done++) {
    let k = job.gamma.length - 1 - done;
    if (k + team.member < n) {
      let gamma = narrow(load(job.gamma, row, k));
      let diagonal = load(job.diagonal, row, k).xy;
      for (var j = team.member; j <= done; j += team.size) {
        let aj = a[team.base + j];
        let bj = b[team.base + k + j];
        var da = aj;
        var db = bj;
        if (job.diagonal.length > 0) {
          da = scaled(aj, diagonal);
          db = scaled(bj, diagonal);
        }
        a[team.base + j] = addProduct(da, -job.sign * conjugated(gamma), bj);
        b[team.base + k + j] = addProduct(db, gamma, aj);
      }
    }
    workgroupBarrier();
  }
  for (var j = team.member; j < n; j += team.size) {
    store(job.a, row, j, widen(a[team.base + j]));
    store(job.b, row, j, widen(b[team.base + j]));
  }
}
