// How the command finds its input.
import { expect } from "vitest";
import { test } from "../cli/command.js";

test("a formula alone means the target function", async ({ shell }) => {
  const { degree, phases } = await shell.json("solve --expr x/2");
  expect([degree, Math.sin(2 * phases[0])]).toEqual([1, expect.closeTo(0.5, 12)]);
  expect((await shell.json("verify - --expr x/2", { input: phases.join() })).ok).toBe(true);
  expect(await shell.refusal("solve c.txt --expr x/2")).toMatch(/only one of a file/);
});
