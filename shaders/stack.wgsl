// Multiplies out layers, last first: a <- d a - sign conj(gamma) z b, and b <- gamma a + d z b. One team a row.

struct Job {
  a: Target,
  b: Target,
  gamma: Source,
  diagonal: Source,
  count: u32,
  groups: u32,
  teamBits: u32,
  parts: u32,
  span: u32,
  sign: f32,
}

fn run(job: Job, group: u32, thread: u32) {
  let team = teamOf(job, group, thread, job.gamma.length);
  let base = baseOf(team, thread);
  let row = team.row;
  let n = team.end;
  for (var j = team.member; j < n; j += team.size) {
    a[base + j] = narrow(Complex(select(Real(), ONE, j == 0), Real()));
    b[base + j] = Number();
  }
  workgroupBarrier();
  for (var done = 0u; done < job.gamma.length; done++) {
    let k = job.gamma.length - 1 - done;
    if (k + team.member < n) {
      let gamma = narrow(load(job.gamma, row, k));
      let diagonal = load(job.diagonal, row, k).xy;
      for (var j = team.member; j <= done; j += team.size) {
        let aj = a[base + j];
        let bj = b[base + k + j];
        var da = aj;
        var db = bj;
        if (job.diagonal.length > 0) {
          da = scaled(aj, diagonal);
          db = scaled(bj, diagonal);
        }
        a[base + j] = addProduct(da, -job.sign * conjugated(gamma), bj);
        b[base + k + j] = addProduct(db, gamma, aj);
      }
    }
    workgroupBarrier();
  }
  for (var j = team.member; j < n; j += team.size) {
    store(job.a, row, j, widen(a[base + j]));
    store(job.b, row, j, widen(b[base + j]));
  }
}
