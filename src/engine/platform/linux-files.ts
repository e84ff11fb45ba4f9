// Reading /proc, and finding the control groups of a process.

/** The text of a file, which is empty if the file cannot be read. */
export type Read = (path: string) => string;

/** The number after `name` at the start of a line, or NaN. */
export function field(text: string, name: string): number {
  return Number(new RegExp(`^${name}:?\\s+(\\d+)`, "m").exec(text)?.[1]);
}

export interface Groups {
  readonly version: 1 | 2;
  /** Of the process's group and those above it, whose limits all apply. A container may show only the top one. */
  readonly folders: string[];
}

export function controlGroups(read: Read, controller: "cpu" | "memory"): Groups {
  const lines = read("/proc/self/cgroup");
  const version1 = new RegExp(`^\\d+:(?:[^:\\n]*,)?${controller}(?:,[^:\\n]*)?:(.*)$`, "m").exec(lines);
  const version = version1 ? 1 : 2;
  const path = (version1 ?? /^0::(.*)$/m.exec(lines))?.[1];
  // A group outside the process's namespace is not below the top one.
  if (path === undefined || path.startsWith("/..")) return { version, folders: [] };
  const folders = [version1 ? `/sys/fs/cgroup/${controller}` : "/sys/fs/cgroup"];
  for (const name of path.split("/").filter(Boolean)) folders.push(`${folders.at(-1)}/${name}`);
  return { version, folders };
}
