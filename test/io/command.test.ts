// How the command finds its input.
import { gzipSync } from "node:zlib";
import { expect } from "vitest";
import { PHASES, test } from "../cli/command.js";
import { maxDifference } from "../support/random.js";
import { hdf5 } from "./archives.js";

test("a formula alone means the target function", async ({ shell }) => {
  const { degree, phases } = await shell.json("solve --expr x/2");
  expect([degree, Math.sin(2 * phases[0])]).toEqual([1, expect.closeTo(0.5, 12)]);
  expect((await shell.json("verify - --expr x/2", { input: phases.join() })).ok).toBe(true);
  expect(await shell.refusal("solve c.txt --expr x/2")).toMatch(/only one of a file/);
});

test("the command loads the readers of containers, and --key reaches them", async ({ shell }) => {
  const bytes = await hdf5((file) => {
    file.create_dataset({ name: "c", data: Float64Array.of(0, 0.5, 0, 0.3) });
    file.create_dataset({ name: "x", data: Float64Array.of(1, 2) });
  });
  shell.write("fit", gzipSync(bytes));
  expect(maxDifference((await shell.json("solve fit --key c")).phases, PHASES)).toBeLessThan(1e-12);
});
