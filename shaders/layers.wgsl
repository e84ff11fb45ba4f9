// The workgroup memory of strip.wgsl and stack.wgsl. Each team holds a pair of series (a, b) in it, and their layers,
// so that the loop over the layers never waits for device memory.
//
// Layer k mixes a[j] with b[k + j]: b is never shifted, only indexed from a later start. Each pair has one owner in
// a layer, so one barrier a layer is enough.

const ENTRIES = THREADS * ENTRIES_PER_THREAD;

var<workgroup> a: array<Number, ENTRIES>;
var<workgroup> b: array<Number, ENTRIES>;
var<workgroup> gammas: array<Number, ENTRIES>;

// Where a team keeps entry j. It has the columns of its own threads, so teams never meet in one bank.
fn placeOf(job: Job, thread: u32, j: u32) -> u32 {
  let members = (1u << job.teamBits) - 1;
  return (j >> job.teamBits) * THREADS + (thread & ~members) + (j & members);
}
