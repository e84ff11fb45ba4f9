// Shares rows out among threads. A team of 2^teamBits threads takes one of the `parts` of a row, so short rows share
// a workgroup and long ones have many. A Job here has the fields `teamBits`, `parts`, and `span`: how far apart the
// parts start.

struct Team {
  row: u32,
  part: u32,
  size: u32,
  member: u32,
  // This thread's entries of the row: from `first` to below `end`, `size` apart. Past the last row there are none.
  first: u32,
  end: u32,
}

fn teamOf(job: Job, group: u32, thread: u32, length: u32) -> Team {
  let size = 1u << job.teamBits;
  let member = thread & (size - 1);
  let index = (group * THREADS + thread) >> job.teamBits;
  let row = index / job.parts;
  let part = index - row * job.parts;
  let end = select(0, min(length, (part + 1) * job.span), row < job.count);
  return Team(row, part, size, member, part * job.span + member, end);
}
