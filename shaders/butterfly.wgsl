// One radix-2 stage, in place, between two far-apart pieces of a transform that is too long for one binding.

struct Job {
  to: Target,
  partner: Target,
  count: u32,
  groups: u32,
  cosine: Real,
  sine: Real,
  inverse: u32,
}

fn visit(job: Job, row: u32, k: u32) {
  let twiddle = Complex(job.cosine, job.sine);
  let a = load(job.to, row, k);
  let b = load(job.partner, row, k);
  var results: array<Complex, 2>;
  if (job.inverse == 1) {
    results = array(0.5 * complexAdd(a, b), 0.5 * complexMultiply(complexAdd(a, -b), conjugate(twiddle)));
  } else {
    let turned = complexMultiply(b, twiddle);
    results = array(complexAdd(a, turned), complexAdd(a, -turned));
  }
  store(job.to, row, k, results[0]);
  store(job.partner, row, k, results[1]);
}
