// A container's CPU quota, which Node 20 does not count. Threads beyond it spend the quota on spinning.
import { controlGroups, type Read } from "./linux-files.js";

/** How many threads the quota keeps running all the time, and at least one. Infinity where there is no quota. */
export function threadsInQuota(read: Read): number {
  const { version, folders } = controlGroups(read, "cpu");
  const quotas = folders.map((folder) => {
    const [time, period] =
      version === 1
        ? [read(`${folder}/cpu.cfs_quota_us`), read(`${folder}/cpu.cfs_period_us`)]
        : read(`${folder}/cpu.max`).split(" ");
    // No quota is written "max" or -1.
    const cores = Number(time) / Number(period);
    return cores > 0 ? cores : Infinity;
  });
  return Math.max(1, Math.floor(Math.min(...quotas)));
}
