// The flags of targets, as the command takes them.
import { expect } from "vitest";
import { test } from "../cli/command.js";

test("booleans are flags without a value, and numbers may be formulas", async ({ shell }) => {
  const { parameters, degree } = await shell.json("solve --target inverse --relative --kappa 10^2 --scale 1/(50*pi)");
  expect([degree, parameters]).toEqual([761, { kappa: 100, relative: true, epsilon: 1e-3, scale: 1 / (50 * Math.PI) }]);
});

test("--gqsp makes a function Laurent, is accepted by exp, and is refused by cos", async ({ shell }) => {
  const [own, named, refusal] = await Promise.all([
    shell.json("solve --target function --expr exp(i*x)/2 --gqsp --convention qualtran"),
    shell.json("solve --target exp --tau 3 --gqsp"),
    shell.refusal("solve --target cos --tau 3 --gqsp"),
  ]);
  for (const { degree, lowestPower } of [own, named]) expect(degree).toBe(-2 * lowestPower);
  expect(refusal).toMatch(/--gqsp does not apply to the target cos/);
});

test("a warning is printed once", async ({ shell }) => {
  const { status, stderr } = await shell.run("solve --target cos --tau 100 --degree 50");
  expect([status, stderr]).toEqual([0, expect.stringMatching(/^warning: The fit is useless[^\n]*\n$/)]);
});
