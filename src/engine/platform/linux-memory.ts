// The memory that a process can have on Linux, from /proc and its control groups. Every doubt counts as room.
import { controlGroups, field, type Read } from "./linux-files.js";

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

function roomInGroups(read: Read, swap: number): number {
  const { version, folders } = controlGroups(read, "memory");
  const roomIn = version === 1 ? roomInVersion1 : roomInVersion2;
  return Math.min(...folders.map((folder) => roomIn(read, folder, swap)));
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

/** A higher limit than this has room for the guard pages of twenty engines. */
const HIGHEST_FELT_LIMIT = 2 ** 38;

/** In bytes. Infinity where there is none that matters. */
export function linuxAddressLimit(read: Read): number {
  const limit = field(read("/proc/self/limits"), "Max address space");
  return limit < HIGHEST_FELT_LIMIT ? limit : Infinity;
}

export const linuxAddressesTaken = (read: Read): number => 1024 * total(read("/proc/self/status"), ["VmSize"]);
