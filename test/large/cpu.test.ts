// The highest degrees, through the command, against the double-double product: `npm run test:large`.
import { execFileSync } from "node:child_process";
import { mkdtempSync, readFileSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { afterAll, expect, it } from "vitest";
import { solve, targets, verify } from "../../src/index.js";
import { qspError } from "../support/oracle.js";

const options = { timeout: 3_600_000 };
const folder = mkdtempSync(join(tmpdir(), "phasewright-large-"));
afterAll(() => rmSync(folder, { recursive: true }));

it("inverts a matrix with kappa 2e6", options, async () => {
  const file = join(folder, "angles.npy");
  const flags = ["--target", "inverse", "--kappa", "2e6", "--epsilon", "1e-4", "-o", file];
  execFileSync(process.execPath, ["dist/cli.js", "solve", ...flags]);
  const bytes = readFileSync(file);
  const phases = new Float64Array(bytes.buffer, bytes.byteOffset + 10 + bytes.readUInt16LE(8));
  const { coefficients } = await targets.inverse({ kappa: 2e6, epsilon: 1e-4 });
  expect(phases).toHaveLength(coefficients.length);
  // The first point is near the peak.
  const error = qspError(phases, coefficients, [4e-7, 0.3]);
  console.log(`degree ${phases.length - 1}:`, { error });
  expect(error).toBeLessThan(1e-12);
});

it("solves and verifies at the limit, degree 2^26", options, async () => {
  const target = await targets.random({ degree: 2 ** 26 });
  const result = await solve(target, { backend: "cpu" });
  expect(result.error).toBeLessThan(2e-12);
  expect((await verify(result, target, { backend: "cpu" })).error).toBeLessThan(2e-12);
});
