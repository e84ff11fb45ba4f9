// Lets a real-valued function on 2n points go through a complex transform of length n, whose samples hold the even
// points in their real parts and the odd points in their imaginary parts.
//
// Both ways, coefficient k mixes with the conjugate of coefficient n - k. With w = 1 + i exp(2 pi i k / 2n):
//
//     in:   to_k =  x_k w       + c conj(x_(n-k)) (2 - w)
//     out:  to_k = (x_k conj(w) + c conj(x_(n-k)) (2 - conj(w))) / 4
//
// where the transform is modulo z^n - conj(c).

struct Job {
  // These two start at k = `start`.
  to: Target,
  x: Source,
  // Holds x_(n - start) at index `top`, which may lie beyond its end.
  mirror: Source,
  count: u32,
  groups: u32,
  teamBits: u32,
  parts: u32,
  span: u32,
  start: u32,
  top: u32,
  // 2^32 / 2n.
  ticks: u32,
  cosine: Wide,
  sine: Wide,
  out: u32,
}

fn run(job: Job, group: u32, thread: u32) {
  let team = teamOf(job, group, thread, job.to.length);
  let c = fromWide(vec4f(job.cosine, job.sine));
  for (var j = team.first; j < team.end; j += team.size) {
    let x = load(job.x, team.row, j);
    let partner = complexMultiply(c, conjugate(load(job.mirror, team.row, job.top - j)));
    // w - 1, or its conjugate.
    let turn = swapped(root((job.start + j) * job.ticks, Real()));
    let difference = complexMultiply(complexAdd(x, -partner), select(turn, conjugate(turn), job.out == 1));
    var value = complexAdd(complexAdd(x, partner), difference) * select(1, 0.25, job.out == 1);
    if (job.start + j == 0) {
      // The constant term is real, and its own mirror image.
      value = select(Complex(re(x), re(x)), Complex(0.5 * add(re(x), im(x)), Real()), job.out == 1);
    }
    store(job.to, team.row, j, value);
  }
}
