// A user's project with the built package in it, and without the optional `webgpu`.
import { spawnSync } from "node:child_process";
import { cpSync, mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { afterAll, expect } from "vitest";
import { gqspError, qspError } from "../support/oracle.js";

export const { PHASEWRIGHT_TEST_NODE: NODE, PHASEWRIGHT_TEST_DENO: DENO, PHASEWRIGHT_TEST_BUN: BUN } = process.env;

export const folder = mkdtempSync(join(tmpdir(), "phasewright-runtimes-"));
afterAll(() => rmSync(folder, { recursive: true }));
writeFileSync(join(folder, "package.json"), JSON.stringify({ dependencies: { phasewright: "*" } }));
for (const name of ["dist", "package.json"]) {
  cpSync(name, join(folder, "node_modules/phasewright", name), { recursive: true });
}
export const CLI = join(folder, "node_modules/phasewright/dist/cli.js");

const ENVIRONMENT = { ...process.env, NO_COLOR: "1", DENO_NO_UPDATE_CHECK: "1", DENO_DIR: join(folder, "deno") };

export const run = ([command, ...parameters]) =>
  spawnSync(command, parameters, {
    cwd: folder,
    env: ENVIRONMENT,
    encoding: "utf8",
    maxBuffer: 2 ** 28,
    timeout: 150_000,
  });

/** Runs what must succeed, and returns the JSON that it prints. */
export function json(command) {
  const { status, stdout, stderr } = run(command);
  expect(status, stderr).toBe(0);
  return JSON.parse(stdout);
}

/** Writes a program, which has the library as `pw` and can `print` typed arrays as JSON. Returns its file. */
export function program(body) {
  const file = join(folder, "main.mjs");
  const head = `import * as pw from "phasewright";
    const print = (value) => console.log(JSON.stringify(value, (_, x) => (ArrayBuffer.isView(x) ? [...x] : x)));`;
  writeFileSync(file, `${head}\n${body}`);
  return file;
}

/** Holds a result against its target by the independent product. */
export function expectRight({ phases, error }, { coefficients }) {
  const found = phases.psi ? gqspError(phases, coefficients, [0.7, -2.6]) : qspError(phases, coefficients, [0.3, -0.8]);
  expect(found).toBeLessThanOrEqual(Math.min(1e-12, error));
}
