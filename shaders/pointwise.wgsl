// The loop of kernels that treat each entry of `job.to` on its own. Such a kernel declares `fn visit`.

const ENTRIES_PER_GROUP = 1024u;

fn run(job: Job, group: u32, thread: u32) {
  let end = min(job.count * job.to.length, (group + 1) * ENTRIES_PER_GROUP);
  for (var e = group * ENTRIES_PER_GROUP + thread; e < end; e += THREADS) {
    let row = e / job.to.length;
    visit(job, row, e - row * job.to.length);
  }
}
