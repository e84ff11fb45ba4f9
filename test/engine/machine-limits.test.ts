// CPU quotas and limits on address space, from mock files. Real limits are in test/cli/limited.test.ts and test/runtimes/.
import fs from "node:fs";
import os from "node:os";
import { afterEach, describe, expect, test, vi } from "vitest";
import { platform } from "#platform";
import { CpuEngine, leaseCpuEngine } from "../../src/engine/cpu/index.js";
import { threadsInQuota } from "../../src/engine/platform/linux-cpu.js";
import { linuxAddressLimit } from "../../src/engine/platform/linux-memory.js";
import { Scheduler } from "../../src/engine/scheduler.js";
import { BackendError } from "../../src/errors.js";
import { FREE_START } from "../support/devices.js";
import { LINUX } from "../support/system.js";

afterEach(() => vi.restoreAllMocks());

const reader = (files) => (path) => files[path] ?? "";

/** Work that is long enough to start the workers. */
function startWorkers({ crew }) {
  crew.heap.borrow(2 ** 10, (address) => crew.run([{ kernel: "clear", units: 128, cost: 1e7, values: [address] }]));
}

describe("a CPU quota", () => {
  const version2 = (own, parent = "max 100000\n") => ({
    "/proc/self/cgroup": "0::/pod/job\n",
    "/sys/fs/cgroup/pod/cpu.max": parent,
    "/sys/fs/cgroup/pod/job/cpu.max": own,
  });
  const version1 = (quota) => ({
    "/proc/self/cgroup": "6:cpuset:/other\n5:cpu,cpuacct:/docker/hidden\n0::/\n",
    "/sys/fs/cgroup/cpu/cpu.cfs_quota_us": quota,
    "/sys/fs/cgroup/cpu/cpu.cfs_period_us": "50000\n",
  });

  test.each([
    ["version 2", version2("300000 100000\n"), 3],
    ["a fraction over", version2("250000 100000\n"), 2],
    ["less than a core", version2("10000 100000\n"), 1],
    ["a stricter parent", version2("600000 100000\n", "40000 10000\n"), 4],
    ["none in version 2", version2("max 100000\n"), Infinity],
    ["a container's own namespace", { "/proc/self/cgroup": "0::/\n", "/sys/fs/cgroup/cpu.max": "2000 1000\n" }, 2],
    ["version 1", version1("100000\n"), 2],
    ["none in version 1", version1("-1\n"), Infinity],
    ["a damaged file", version2("100000"), Infinity],
    ["no /proc", {}, Infinity],
  ])("%s", (_, files, threads) => {
    expect(threadsInQuota(reader(files))).toBe(threads);
  });

  test.runIf(LINUX)("sets the default number of threads (Linux only)", () => {
    vi.spyOn(os, "availableParallelism").mockReturnValue(64);
    vi.spyOn(fs, "readFileSync").mockImplementation(reader(version2("300000 100000\n")));
    const { engine, release } = leaseCpuEngine();
    expect(engine.crew.threads).toBe(3);
    release(true);
  });
});

describe("a limit on address space", () => {
  function limitTo(limit, left) {
    vi.spyOn(platform, "addressLimit").mockReturnValue(limit);
    vi.spyOn(platform, "addressesLeft").mockReturnValue(left);
  }

  test.each([
    ["4096000000", 4096e6],
    ["unlimited", Infinity],
  ])("of %s is read from the soft column", (soft, bytes) => {
    const text = `Max stack size  8388608  unlimited  bytes\nMax address space  ${soft}  9000000000  bytes\n`;
    expect(linuxAddressLimit(reader({ "/proc/self/limits": text }))).toBe(bytes);
  });

  test("leaves one engine, which starts the threads that are asked for and have room", () => {
    const room = 100 * platform.threadAddresses;
    limitTo(4096e6, room);
    const start = vi.spyOn(platform, "startThread").mockReturnValue(() => {});
    const engines = new Set();
    const startedAfter = (threads) => {
      const [outer, inner] = [leaseCpuEngine(threads), leaseCpuEngine()];
      engines.add(outer.engine).add(inner.engine);
      startWorkers(inner.engine);
      for (const lease of [inner, outer]) lease.release(true);
      return start.mock.calls.length;
    };
    expect([1, 4, 2, 5].map(startedAfter)).toEqual([0, 3, 3, 4]);
    limitTo(4096e6, 3.5 * platform.threadAddresses);
    expect(startedAfter(8)).toBe(5);
    expect(engines.size).toBe(1);
    for (const engine of engines) engine.dispose();
  });

  test("is named when the engine's share of it runs out", () => {
    limitTo(4096e6, 2 ** 30);
    const engine = new CpuEngine(1);
    engine.allocate("real", 2 ** 25);
    expect(() => engine.allocate("real", 2 ** 26)).toThrow(/out of memory.*ulimit -v 4000000/);
  });

  test("is named, with Node's flag, when no memory can be made", () => {
    limitTo(4096e6, 3e9);
    vi.spyOn(WebAssembly, "Memory").mockImplementation(
      class {
        constructor() {
          throw new RangeError("WebAssembly.Memory(): could not allocate memory");
        }
      },
    );
    expect(() => leaseCpuEngine(2)).toThrow(/ulimit -v 4000000.*--disable-wasm-trap-handler/);
  });

  test("keeps auto from opening a GPU", async () => {
    limitTo(4096e6, 3e9);
    const scheduler = new Scheduler({}, { ...FREE_START, smallestGpuJob: 1, open: () => expect.unreachable() });
    expect(await scheduler.run({ length: 1e7, count: 1 }, {}, async ({ reason }) => reason)).toMatch(/ulimit -v/);
  });

  test("makes an array that finds no memory a BackendError", async () => {
    const work = async () => new ArrayBuffer(2 ** 52);
    await expect(new Scheduler({ backend: "cpu" }).run({ length: 1, count: 1 }, {}, work)).rejects.toThrow(
      BackendError,
    );
  });
});
