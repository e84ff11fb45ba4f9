// The memory that a process can have on Linux, from /proc and its control groups. Every doubt counts as room.

/** The text of a file, which is empty if the file cannot be read. */
type Read = (path: string) => string;

/** The number after `name` at the start of a line, or NaN. */
function field(text: string, name: string): number {
  return Number(new RegExp(`^${name}:?\\s+(\\d+)`, "m").exec(text)?.[1]);
}

function total(text: string, names: string[]): number {
  return names.reduce((sum, name) => sum + (field(text, name) || 0), 0);
}

/** A limit less its use. There is no limit where the file is missing or says "max". */
function unused(read: Read, limitPath: string, usePath: string): number {
  const limit = Number.parseInt(read(limitPath), 10);
  return Number.isNaN(limit) ? Infinity : limit - (Number.parseInt(read(usePath), 10) || 0);
}

function roomInVersion2(read: Read, folder: string, swap: number): number {
  const memory = unused(read, `${folder}/memory.max`, `${folder}/memory.current`);
  if (memory === Infinity) return memory;
  const caches = total(read(`${folder}/memory.stat`), ["active_file", "inactive_file", "slab_reclaimable"]);
  const ownSwap = unused(read, `${folder}/memory.swap.max`, `${folder}/memory.swap.current`);
  return memory + caches + Math.max(0, Math.min(swap, ownSwap));
}

function roomInVersion1(read: Read, folder: string, swap: number): number {
  const memory = unused(read, `${folder}/memory.limit_in_bytes`, `${folder}/memory.usage_in_bytes`);
  if (memory === Infinity) return memory;
  const caches = total(read(`${folder}/memory.stat`), ["total_active_file", "total_inactive_file"]);
  const withSwap = unused(read, `${folder}/memory.memsw.limit_in_bytes`, `${folder}/memory.memsw.usage_in_bytes`);
  return Math.min(memory + swap, withSwap) + caches;
}

/** The least room in the process's group and those above it. A container may show only the top one. */
function roomInGroups(read: Read, swap: number): number {
  const groups = read("/proc/self/cgroup");
  const version1 = /^\d+:(?:[^:\n]*,)?memory(?:,[^:\n]*)?:(.*)$/m.exec(groups);
  const path = (version1 ?? /^0::(.*)$/m.exec(groups))?.[1];
  // A group outside the process's namespace is not below the top one.
  if (path === undefined || path.startsWith("/..")) return Infinity;
  const roomIn = version1 ? roomInVersion1 : roomInVersion2;
  let folder = version1 ? "/sys/fs/cgroup/memory" : "/sys/fs/cgroup";
  let room = roomIn(read, folder, swap);
  for (const name of path.split("/").filter(Boolean)) {
    folder += `/${name}`;
    room = Math.min(room, roomIn(read, folder, swap));
  }
  return room;
}

export function linuxMemory(read: Read): number | undefined {
  const system = read("/proc/meminfo");
  const available = 1024 * field(system, "MemAvailable");
  // Any of what the process holds may be reused or collected.
  const status = read("/proc/self/status");
  const held = 1024 * (field(status, "VmRSS") + total(status, ["VmSwap"]));
  if (Number.isNaN(available + held)) return undefined;
  const swap = 1024 * total(system, ["SwapFree"]);
  return held + Math.max(0, Math.min(available + swap, roomInGroups(read, swap)));
}
