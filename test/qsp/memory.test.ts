import { afterEach, describe, expect, test, vi } from "vitest";
import { platform } from "#platform";
import { checkMemory } from "../../src/cli/target-flags.js";
import { linuxMemory } from "../../src/engine/platform/linux-memory.js";
import { BackendError, solve } from "../../src/index.js";
import { requireMemory } from "../../src/qsp/memory.js";

const atHand = (bytes) => vi.spyOn(platform, "memoryAtHand").mockReturnValue(bytes);
afterEach(() => vi.restoreAllMocks());

test.each(["qsp", "gqsp"])("a refusal names the highest degree of %s that fits", (kind) => {
  atHand(1e9);
  const at = (degree) => () => requireMemory({ kind, degree }, "cpu");
  let message = "";
  try {
    at(2 ** 24)();
  } catch (error) {
    message = error.message;
  }
  const highest = Number(/needs at least [\d.]+ GB of memory, and 1 GB is at hand.* (\d+)\.$/.exec(message)[1]);
  expect(at(highest)).not.toThrow();
  expect(at(highest + 1)).toThrow(BackendError);
});

test("a small job does not ask, and an unknown figure refuses nothing", () => {
  const asked = atHand(undefined);
  requireMemory({ kind: "gqsp", degree: 1e6 }, undefined);
  expect(asked).not.toHaveBeenCalled();
  requireMemory({ kind: "qsp", degree: 2 ** 26 }, undefined);
});

test("a solve, and the command's target, are refused before any work", async () => {
  atHand(1e6);
  const onProgress = vi.fn();
  const chebyshev = new Float64Array(2 ** 20 + 1);
  await expect(solve({ chebyshev }, { onProgress })).rejects.toThrow(BackendError);
  expect(onProgress.mock.calls.filter(([{ stage }]) => stage !== "starting")).toEqual([]);
  expect(() => checkMemory("inverse", { kappa: "2e6", epsilon: "1e-4" })).toThrow(BackendError);
  expect(() => checkMemory("sign", { delta: "1e-6", degree: "2000001" })).toThrow(BackendError);
  expect(() => checkMemory("relu", { delta: "1e-6", epsilon: "1e-3" })).not.toThrow();
  expect(() => checkMemory("cos", { tau: "100" })).not.toThrow();
});

describe("the memory at hand on Linux", () => {
  const system = {
    "/proc/meminfo": "MemTotal: 900 kB\nMemFree: 1 kB\nMemAvailable:   100 kB\nSwapFree: 20 kB\n",
    "/proc/self/status": "VmRSS:\t 3 kB\nVmSwap:\t 1 kB\n",
  };
  const [held, swap] = [4096, 20_480];
  const version2 = {
    "/proc/self/cgroup": "0::/a/b\n",
    "/sys/fs/cgroup/a/b/memory.max": "max\n",
    "/sys/fs/cgroup/a/memory.max": "9000\n",
    "/sys/fs/cgroup/a/memory.current": "8000\n",
    "/sys/fs/cgroup/a/memory.stat": "anon 7000\ninactive_file 300\nactive_file 200\n",
  };
  const version1 = {
    "/proc/self/cgroup": "5:cpu:/\n4:memory:/docker/hidden\n0::/\n",
    "/sys/fs/cgroup/memory/memory.limit_in_bytes": "9000\n",
    "/sys/fs/cgroup/memory/memory.usage_in_bytes": "8000\n",
    "/sys/fs/cgroup/memory/memory.stat": "inactive_file 1\ntotal_inactive_file 300\ntotal_active_file 200\n",
  };
  const noSwap1 = {
    "/sys/fs/cgroup/memory/memory.memsw.limit_in_bytes": "9000\n",
    "/sys/fs/cgroup/memory/memory.memsw.usage_in_bytes": "8000\n",
  };

  test.each([
    ["no group", {}, held + 102_400 + swap],
    ["a limit on a parent group", version2, held + 1500 + swap],
    ["a group without swap", { ...version2, "/sys/fs/cgroup/a/memory.swap.max": "0\n" }, held + 1500],
    ["a version 1 container", version1, held + 1500 + swap],
    ["a version 1 container without swap", { ...version1, ...noSwap1 }, held + 1500],
    ["no /proc", { "/proc/meminfo": "" }, undefined],
  ])("%s", (_, files, expected) => {
    expect(linuxMemory((path) => ({ ...system, ...files })[path] ?? "")).toBe(expected);
  });
});
