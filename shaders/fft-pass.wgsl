// One pass of an FFT through workgroup memory: what the forward and inverse kernels share.
//
// A row of n numbers is a polynomial modulo z^n - exp(-2 pi i theta), and each of its blocks (see fft-layout.wgsl) is
// a remainder of the same kind. A forward pass splits each block into 2^radix more: it twists each line so that its
// modulus becomes cyclic, and takes its DFT. In the end, the value at z = exp(-2 pi i (theta + f) / n) is at the
// index whose bits are those of f in reverse.
//
// A Job here has theta / 2^(depth + radix) in units of 2^-32 turns as `ticks + extraTicks`.

fn twisted(job: Job, entry: Entry, value: Complex) -> Complex {
  if (job.radix == 0 || (job.depth == 0 && job.ticks == 0 && job.extraTicks.x == 0)) {
    return value;
  }
  let ticks = (reverseBits(entry.block) >> job.radix) + job.ticks;
  return complexMultiply(value, root(entry.j * ticks, product(narrowed(job.extraTicks), real(f32(entry.j)))));
}

// exp(-2 pi i j / 2^bits).
fn twiddle(j: u32, bits: u32) -> Complex {
  return coarseRoot(j << (11 - bits));
}

// The DFT of four numbers, in natural order.
fn fourPoints(a: Complex, b: Complex, c: Complex, d: Complex) -> array<Complex, 4> {
  let evenSum = complexAdd(a, c);
  let oddSum = complexAdd(b, d);
  let evenDifference = complexAdd(a, -c);
  // -i (b - d).
  let oddDifference = conjugate(swapped(complexAdd(b, -d)));
  return array(
    complexAdd(evenSum, oddSum),
    complexAdd(evenDifference, oddDifference),
    complexAdd(evenSum, -oddSum),
    complexAdd(evenDifference, -oddDifference),
  );
}
