// The workgroup memory of strip.wgsl and stack.wgsl. Each team holds a pair of series (a, b) in it.
//
// Layer k mixes a[j] with b[k + j]: b is never shifted, only indexed from a later start. Each pair has one owner in
// a layer, so one barrier a layer is enough.

const ENTRIES_PER_THREAD = 4u;

var<workgroup> a: array<Number, THREADS * ENTRIES_PER_THREAD>;
var<workgroup> b: array<Number, THREADS * ENTRIES_PER_THREAD>;

// Where a team's series start.
fn baseOf(team: Team, thread: u32) -> u32 {
  return (thread - team.member) * ENTRIES_PER_THREAD;
}
