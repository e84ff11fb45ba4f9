// The command under `ulimit -v`, where it starts a second Node. `npm run test:runtimes` has the large solves.
import { spawn, spawnSync } from "node:child_process";
import { once } from "node:events";
import { describe, expect, test } from "vitest";
import { qspError } from "../support/oracle.js";
import { LINUX, limited } from "../support/system.js";

const [shell, ...words] = limited([process.execPath, "dist/cli.js"]);

describe.runIf(LINUX)("under a limit on address space (Linux only)", () => {
  test.each([
    ["stdin", 'echo 0 0.5 0 0.3 | "$@" solve'],
    ["another descriptor", 'echo 0 0.5 0 0.3 | "$@" solve /dev/fd/5 5<&0 </dev/null'],
  ])("it solves what comes through %s", (_, line) => {
    const { status, stdout, stderr } = spawnSync("sh", ["-c", line, "sh", shell, ...words], { encoding: "utf8" });
    expect({ status, stderr }).toEqual({ status: 0, stderr: "" });
    expect(qspError(JSON.parse(stdout).phases, [0, 0.5, 0, 0.3])).toBeLessThan(1e-14);
  });

  test("a job that cannot fit is refused with status 4", () => {
    const line = "solve --target random --degree 60000000";
    const { status, stderr } = spawnSync(shell, [...words, ...line.split(" ")], { encoding: "utf8" });
    expect(status).toBe(4);
    expect(stderr).toMatch(/^error: This solve needs at least .* highest degree that would fit/);
  });

  test.each([
    ["SIGINT", [130, null]],
    ["SIGTERM", [null, "SIGTERM"]],
    ["SIGKILL", [null, "SIGKILL"]],
  ])("%s ends both processes", async (signal, ending) => {
    const child = spawn(shell, [...words, "serve", "--port", "0"]);
    await once(child.stdout, "data");
    child.kill(signal);
    // The pipes close when the last process that holds them has ended.
    expect(await once(child, "close")).toEqual(ending);
  });
});
