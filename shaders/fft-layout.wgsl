// Where the entries of an FFT pass lie, in device memory and in the workgroup's tile.
//
// Earlier passes have split a row into 2^depth blocks. This pass takes "lines" of 2^radix entries of one block, which
// lie 2^spread apart, and a tile holds as many whole lines as fit. Threads are numbered so that neighbours touch
// neighbouring memory: along a line if it is contiguous, and across the lines if it is not.
//
// A Job here has the fields `depth`, `radix` and `spread`, which sum to log2 of the length, and `natural`.

const TILE = 1u << TILE_BITS;

struct Entry {
  row: u32,
  // Its index in the row.
  k: u32,
  block: u32,
  // Its index in the line.
  j: u32,
  // Its place in the tile.
  at: u32,
}

fn reversed(index: u32, bits: u32) -> u32 {
  // Two shifts, because one of 32 would be taken as none.
  return (reverseBits(index) >> 1) >> (31 - bits);
}

fn lowBits(index: u32, bits: u32) -> u32 {
  return index & ((1u << bits) - 1);
}

// Workgroup memory has 16 banks of 8 bytes, and the tile has no room for padding. So the low four bits of a place
// become its remainder modulo x^4 + x^2 + 1, as a polynomial over GF(2). Sixteen neighbouring threads then meet
// sixteen banks in every load, store and stage. The map is linear: it commutes with exclusive or.
fn banked(index: u32) -> u32 {
  let folded = lowBits(index ^ (index >> 6), 6);
  return (index & ~15u) | (lowBits(folded, 4) ^ ((folded >> 4) * 5));
}

// How many entries this workgroup has. Only the last can have fewer than a tile.
fn entryCount(job: Job, group: u32) -> u32 {
  return min(TILE, (job.count << (job.depth + job.radix + job.spread)) - group * TILE);
}

// log2 of the distance in the tile between neighbours of one line. Lines are either interleaved or back to back.
fn tileSpread(job: Job) -> u32 {
  return select(0, TILE_BITS - job.radix, job.spread > 0 || (job.natural == 1 && job.depth > 0));
}

// Entry j of the tile's line number `local`.
fn entryOf(job: Job, group: u32, local: u32, j: u32) -> Entry {
  let line = (group << (TILE_BITS - job.radix)) + local;
  // For natural order, a tile takes the blocks whose samples will be neighbours.
  let number = lowBits(line >> job.spread, job.depth);
  let block = select(number, reversed(number, job.depth), job.natural == 1);
  let k = (((block << job.radix) + j) << job.spread) + lowBits(line, job.spread);
  let at = select((j << tileSpread(job)) + local, (local << job.radix) + j, tileSpread(job) == 0);
  return Entry(line >> (job.spread + job.depth), k, block, j, banked(at));
}

// The e-th line number and index, counting across the lines or along them.
fn placeOf(job: Job, e: u32, across: bool) -> vec2u {
  let lineBits = TILE_BITS - job.radix;
  return select(vec2u(e >> job.radix, lowBits(e, job.radix)), vec2u(lowBits(e, lineBits), e >> lineBits), across);
}

// The e-th entry that the workgroup loads.
fn inputAt(job: Job, group: u32, e: u32) -> Entry {
  let place = placeOf(job, e, job.spread > 0);
  return entryOf(job, group, place.x, place.y);
}

// The e-th entry that it stores.
fn outputAt(job: Job, group: u32, e: u32) -> Entry {
  let place = placeOf(job, e, tileSpread(job) > 0);
  var entry = entryOf(job, group, place.x, select(place.y, reversed(place.y, job.radix), job.natural == 1));
  entry.k = select(entry.k, reversed(entry.k, job.depth + job.radix), job.natural == 1);
  return entry;
}

// The places of butterfly t, which joins 2^width entries of a stage on pieces of 2^bits, and its index in the piece.
struct Butterfly {
  at: vec4u,
  j: u32,
}

fn butterflyAt(job: Job, t: u32, bits: u32, width: u32) -> Butterfly {
  let apart = tileSpread(job) + bits - width;
  let first = banked(((t >> apart) << (apart + width)) + lowBits(t, apart));
  let one = banked(1u << apart);
  let two = banked(2u << apart);
  return Butterfly(vec4u(first) ^ vec4u(0, one, two, one ^ two), lowBits(t, apart) >> tileSpread(job));
}
