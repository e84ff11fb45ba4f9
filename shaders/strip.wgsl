// Layer stripping: gamma = b_0 / Re a_0, then a <- a + sign conj(gamma) b and b <- (b - gamma a) / z.
//
// A team with the start of the series finds the gammas as it goes. Longer series are cut into tiles that overlap
// by the number of layers, and their teams apply gammas found earlier.

struct Job {
  a: Source,
  b: Source,
  // Exactly one of these is present, with one entry a layer.
  found: Target,
  known: Source,
  // What remains of the series. With several tiles, this must be other memory than a and b.
  restOfA: Target,
  restOfB: Target,
  count: u32,
  groups: u32,
  teamBits: u32,
  tiles: u32,
  sign: f32,
}

fn run(job: Job, group: u32, thread: u32) {
  let team = teamOf(job.teamBits, group, thread);
  let layers = job.found.length + job.known.length;
  let capacity = team.size * ENTRIES_PER_THREAD;
  let row = team.index / job.tiles;
  let first = (team.index - row * job.tiles) * (capacity - layers);
  let n = select(0, min(capacity, job.a.length - first), row < job.count);
  for (var j = team.member; j < n; j += team.size) {
    a[team.base + j] = narrow(load(job.a, row, first + j));
    b[team.base + j] = narrow(load(job.b, row, first + j));
  }
  workgroupBarrier();
  // Each thread follows Re a_0 by itself, which saves a second barrier in every layer.
  var leading = a[team.base].xy;
  workgroupBarrier();
  for (var k = 0u; k < layers; k++) {
    if (k + team.member < n) {
      var gamma: Number;
      if (job.found.length > 0) {
        gamma = divided(b[team.base + k], leading);
        leading = addProduct(narrow(Complex(leading, Real())), job.sign * conjugated(gamma), b[team.base + k]).xy;
        if (team.member == 0) {
          store(job.found, row, k, widen(gamma));
        }
      } else {
        gamma = narrow(load(job.known, row, k));
      }
      for (var j = team.member; j < n - k; j += team.size) {
        let aj = a[team.base + j];
        let bj = b[team.base + k + j];
        a[team.base + j] = addProduct(aj, job.sign * conjugated(gamma), bj);
        // The others are still reading the constant term, which is not needed after this layer.
        if (j > 0) {
          b[team.base + k + j] = addProduct(bj, -gamma, aj);
        }
      }
    }
    workgroupBarrier();
  }
  for (var j = team.member; j + layers < n; j += team.size) {
    store(job.restOfA, row, first + j, widen(a[team.base + j]));
    store(job.restOfB, row, first + j, widen(b[team.base + layers + j]));
  }
}
