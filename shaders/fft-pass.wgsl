// One pass of an FFT through workgroup memory: what the forward and inverse kernels share.
//
// A row of n numbers is a polynomial modulo z^n - exp(-2 pi i theta). Earlier passes have split it into 2^depth
// blocks, each a remainder of the same kind. This pass splits each block into 2^radix more. It takes "lines" of
// 2^radix entries that lie 2^spread apart, twists each so that its modulus becomes cyclic, and takes its DFT. In the
// end, the value at z = exp(-2 pi i (theta + f) / n) is at the index whose bits are those of f in reverse.
//
// A Job here has the fields `depth`, `radix` and `spread`, which sum to log2 n, and theta / 2^(depth + radix) in
// units of 2^-32 turns as `ticks + extraTicks`.

const TILE_BITS = 10u;
const TILE = 1u << TILE_BITS;

// As many whole lines as fit, back to back.
var<workgroup> tile: array<Complex, TILE>;

// One entry of a line.
struct Entry {
  row: u32,
  // Its index in the row.
  k: u32,
  block: u32,
  // Its index in the line.
  j: u32,
  // Where the line starts in the tile.
  line: u32,
}

// How many entries this workgroup has. Only the last can have fewer than a tile.
fn entryCount(job: Job, group: u32) -> u32 {
  return min(TILE, (job.count << (job.depth + job.radix + job.spread)) - group * TILE);
}

// Entries are numbered so that neighbouring threads touch neighbouring memory.
fn entryAt(job: Job, group: u32, e: u32) -> Entry {
  let lineBits = TILE_BITS - job.radix;
  let contiguous = job.spread == 0;
  let j = select(e >> lineBits, e & ((1u << job.radix) - 1), contiguous);
  let local = select(e & ((1u << lineBits) - 1), e >> job.radix, contiguous);
  let line = (group << lineBits) + local;
  let block = (line >> job.spread) & ((1u << job.depth) - 1);
  let k = (((block << job.radix) + j) << job.spread) + (line & ((1u << job.spread) - 1));
  return Entry(line >> (job.spread + job.depth), k, block, j, local << job.radix);
}

fn reversed(index: u32, bits: u32) -> u32 {
  // Two shifts, because one of 32 would be taken as none.
  return (reverseBits(index) >> 1) >> (31 - bits);
}

fn twisted(job: Job, entry: Entry, value: Complex) -> Complex {
  if (job.radix == 0 || (job.depth == 0 && job.ticks == 0 && job.extraTicks.x == 0)) {
    return value;
  }
  let ticks = (reverseBits(entry.block) >> job.radix) + job.ticks;
  return complexMultiply(value, root(entry.j * ticks, product(job.extraTicks, Real(f32(entry.j), 0))));
}

// Replaces each line of the tile by its DFT in bit-reversed order, by decimation in frequency.
fn transformLines(radix: u32, entries: u32, thread: u32) {
  workgroupBarrier();
  for (var bits = radix; bits >= 2; bits -= 2) {
    let quarter = 1u << (bits - 2);
    for (var t = thread; t < entries / 4; t += THREADS) {
      let j = t & (quarter - 1);
      let at = 4 * (t - j) + j;
      let a = tile[at];
      let b = tile[at + quarter];
      let c = tile[at + 2 * quarter];
      let d = tile[at + 3 * quarter];
      let evenSum = complexAdd(a, c);
      let oddSum = complexAdd(b, d);
      let evenDifference = complexAdd(a, -c);
      // -i (b - d).
      let oddDifference = conjugate(complexAdd(b, -d).zwxy);
      var y1 = complexAdd(evenDifference, oddDifference);
      var y2 = complexAdd(evenSum, -oddSum);
      var y3 = complexAdd(evenDifference, -oddDifference);
      if (bits > 2) {
        let angle = j << (11 - bits);
        y1 = complexMultiply(y1, tables.coarse[angle]);
        y2 = complexMultiply(y2, tables.coarse[2 * angle]);
        y3 = complexMultiply(y3, tables.coarse[3 * angle]);
      }
      tile[at] = complexAdd(evenSum, oddSum);
      tile[at + quarter] = y2;
      tile[at + 2 * quarter] = y1;
      tile[at + 3 * quarter] = y3;
    }
    workgroupBarrier();
  }
  if ((radix & 1) == 1) {
    for (var at = 2 * thread; at < entries; at += 2 * THREADS) {
      let a = tile[at];
      let b = tile[at + 1];
      tile[at] = complexAdd(a, b);
      tile[at + 1] = complexAdd(a, -b);
    }
    workgroupBarrier();
  }
}
