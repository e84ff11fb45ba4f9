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

var<workgroup> diagonals: array<Real, ENTRIES>;

fn run(job: Job, group: u32, thread: u32) {
  let team = teamOf(job, group, thread, job.gamma.length);
  let row = team.row;
  let n = team.end;
  for (var j = team.member; j < n; j += team.size) {
    let at = placeOf(job, thread, j);
    a[at] = narrow(Complex(select(Real(), ONE, j == 0), Real()));
    b[at] = Number();
    gammas[at] = narrow(load(job.gamma, row, j));
    diagonals[at] = re(load(job.diagonal, row, j));
  }
  workgroupBarrier();
  for (var done = 0u; done < job.gamma.length; done++) {
    let k = job.gamma.length - 1 - done;
    if (k + team.member < n) {
      let gamma = gammas[placeOf(job, thread, k)];
      let diagonal = diagonals[placeOf(job, thread, k)];
      for (var j = team.member; j <= done; j += team.size) {
        let inA = placeOf(job, thread, j);
        let inB = placeOf(job, thread, k + j);
        let aj = a[inA];
        let bj = b[inB];
        var da = aj;
        var db = bj;
        if (job.diagonal.length > 0) {
          da = scaled(aj, diagonal);
          db = scaled(bj, diagonal);
        }
        a[inA] = addProduct(da, -job.sign * conjugated(gamma), bj);
        b[inB] = addProduct(db, gamma, aj);
      }
    }
    workgroupBarrier();
  }
  for (var j = team.member; j < n; j += team.size) {
    store(job.a, row, j, widen(a[placeOf(job, thread, j)]));
    store(job.b, row, j, widen(b[placeOf(job, thread, j)]));
  }
}
