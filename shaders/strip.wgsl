// Layer stripping: gamma = b_0 / Re a_0, then a <- a + sign conj(gamma) b and b <- (b - gamma a) / z.
//
// A team with the start of the series finds the gammas as it goes. Longer series are cut into tiles that overlap
// by the number of layers, and their teams apply gammas found earlier.

struct Job {
  a: Source,
  b: Source,
  // One entry a layer.
  gamma: Target,
  // What remains of the series. With several tiles, this must be other memory than a and b.
  restOfA: Target,
  restOfB: Target,
  count: u32,
  groups: u32,
  teamBits: u32,
  parts: u32,
  span: u32,
  sign: f32,
  // The gammas are to be read, not found.
  known: u32,
}

fn run(job: Job, group: u32, thread: u32) {
  let team = teamOf(job, group, thread, job.a.length);
  let layers = job.gamma.length;
  let row = team.row;
  let first = team.part * job.span;
  let n = select(0, min(job.span + layers, job.a.length - first), row < job.count);
  for (var j = team.member; j < n; j += team.size) {
    let at = placeOf(job, thread, j);
    a[at] = narrow(load(job.a, row, first + j));
    b[at] = narrow(load(job.b, row, first + j));
    gammas[at] = narrow(load(job.gamma, row, select(layers, j, job.known == 1)));
  }
  workgroupBarrier();
  // Each thread follows Re a_0 by itself, which saves a second barrier in every layer.
  var leading = a[placeOf(job, thread, 0)].xy;
  workgroupBarrier();
  for (var k = 0u; k < layers; k++) {
    if (k + team.member < n) {
      let at = placeOf(job, thread, k);
      var gamma: Number;
      if (job.known == 0) {
        gamma = divided(b[at], leading);
        leading = addProduct(narrow(Complex(leading, Real())), job.sign * conjugated(gamma), b[at]).xy;
        if (team.member == 0) {
          gammas[at] = gamma;
        }
      } else {
        gamma = gammas[at];
      }
      for (var j = team.member; j < n - k; j += team.size) {
        let inA = placeOf(job, thread, j);
        let inB = placeOf(job, thread, k + j);
        let aj = a[inA];
        let bj = b[inB];
        a[inA] = addProduct(aj, job.sign * conjugated(gamma), bj);
        // The others are still reading the constant term, which is not needed after this layer.
        if (j > 0) {
          b[inB] = addProduct(bj, -gamma, aj);
        }
      }
    }
    workgroupBarrier();
  }
  for (var j = team.member; j < n; j += team.size) {
    if (job.known == 0) {
      store(job.gamma, row, j, widen(gammas[placeOf(job, thread, j)]));
    }
    if (j + layers < n) {
      store(job.restOfA, row, first + j, widen(a[placeOf(job, thread, j)]));
      store(job.restOfB, row, first + j, widen(b[placeOf(job, thread, layers + j)]));
    }
  }
}
