// The workgroup memory of strip.wgsl and stack.wgsl. A team of threads holds a pair of series (a, b) in it.
//
// Layer k mixes a[j] with b[k + j]: b is never shifted, only indexed from a later start. Each pair has one owner in
// a step, so one barrier a layer is enough.

const ENTRIES_PER_THREAD = 4u;

var<workgroup> a: array<Number, THREADS * ENTRIES_PER_THREAD>;
var<workgroup> b: array<Number, THREADS * ENTRIES_PER_THREAD>;

struct Team {
  // Counted over the whole dispatch.
  index: u32,
  size: u32,
  member: u32,
  // Where its series start in `a` and `b`.
  base: u32,
}

fn teamOf(bits: u32, group: u32, thread: u32) -> Team {
  let member = thread & ((1u << bits) - 1);
  return Team((group * THREADS + thread) >> bits, 1u << bits, member, (thread - member) * ENTRIES_PER_THREAD);
}
