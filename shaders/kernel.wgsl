// What every kernel shares: its entry point, and views of device memory.
//
// A kernel declares `struct Job` and `fn run`. One dispatch runs several jobs, one for each z of the grid. Buffers are
// bound to numbered slots, each buffer once, because WebGPU refuses to bind one both for reading and for writing.
// The host appends the slots, with `loadCells` and `storeCells` to reach them.

const THREADS = 128u;

// Rows of numbers. A buffer is an array of cells: a real number takes one, a complex number two.
struct View {
  // Twice the slot, plus one if the numbers are complex.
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

// The cells of the real and imaginary parts: one and the same for a real number.
fn cellsOf(view: View, row: u32, k: u32) -> vec2u {
  let wide = view.place & 1;
  let cell = (view.offset + row * view.stride + k) << wide;
  return vec2u(cell, cell + wide);
}

// Zero beyond the end of the row.
fn load(view: View, row: u32, k: u32) -> Complex {
  var value = Complex();
  if (k < view.length) {
    value = loadCells(view.place >> 1, cellsOf(view, row, k));
  }
  return Complex(value.xy, select(Real(), value.zw, (view.place & 1) == 1));
}

// Does nothing beyond the end of the row. A real view takes the real part.
fn store(view: View, row: u32, k: u32, value: Complex) {
  if (k < view.length) {
    let second = select(value.xy, value.zw, (view.place & 1) == 1);
    storeCells(view.place >> 1, cellsOf(view, row, k), Complex(value.xy, second));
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
