// What every kernel shares: its entry point, and views of device memory.
//
// A kernel declares `struct Job` and `fn run`. One dispatch runs several jobs, one for each z of the grid. Buffers are
// bound to numbered slots, each buffer once, because WebGPU refuses to bind one both for reading and for writing.
// The host appends the slots, with `loadBits` and `storeBits` to reach them. A slot is an array of the first 1, 2 or
// 4 words of a double-single complex number, so that every number moves in one access.

const THREADS = 128u;

// Rows of numbers.
struct View {
  // Twice the slot, plus one if its two words are the parts of a rough complex number.
  place: u32,
  offset: u32,
  stride: u32,
  length: u32,
}

// The host learns from these names which views a kernel writes to. A view that is left out has length zero.
alias Source = View;
alias Target = View;

// The padding is spelt out because Firefox's compiler does not carry `@align` up through nested structs.
struct PaddedJob {
  @size(JOB_BYTES) job: Job,
}

struct Jobs {
  @size(16) zero: u32,
  list: array<PaddedJob, MAX_JOBS>,
}

@group(0) @binding(0) var<uniform> jobs: Jobs;

fn indexOf(view: View, row: u32, k: u32) -> u32 {
  return view.offset + row * view.stride + k;
}

// Zero beyond the end of the row.
fn load(view: View, row: u32, k: u32) -> Complex {
  var bits = vec4u();
  if (k < view.length) {
    bits = loadBits(view.place >> 1, indexOf(view, row, k));
  }
  return fromWide(bitcast<vec4f>(select(bits, vec4u(bits.x, 0, bits.y, 0), (view.place & 1) == 1)));
}

// Does nothing beyond the end of the row. A real view takes the real part, and a rough one the high parts.
fn store(view: View, row: u32, k: u32, value: Complex) {
  if (k < view.length) {
    let bits = bitcast<vec4u>(toWide(value));
    storeBits(view.place >> 1, indexOf(view, row, k), select(bits, bits.xzzz, (view.place & 1) == 1));
  }
}

@compute @workgroup_size(THREADS)
fn main(@builtin(workgroup_id) group: vec3u, @builtin(local_invocation_index) thread: u32) {
  opaqueZero = jobs.zero;
  let job = jobs.list[group.z].job;
  if (group.x < job.groups) {
    run(job, group.x, thread);
  }
}
