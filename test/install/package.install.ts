// Installs the package outside the checkout, from a tarball and from a git URL, and uses it as a newcomer would.
// Both are made from a copy of the sources, so the checkout's own dist/ is never touched.
import { execFileSync, spawnSync } from "node:child_process";
import { cpSync, existsSync, mkdirSync, mkdtempSync, rmSync, symlinkSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { fileURLToPath, pathToFileURL } from "node:url";
import { afterAll, beforeAll, expect, test } from "vitest";
import { PHASES } from "../cli/command.js";
import { maxDifference } from "../support/random.js";

const CHECKOUT = fileURLToPath(new URL("../..", import.meta.url));
const SCRATCH = mkdtempSync(join(tmpdir(), "phasewright-install-"));
const SOURCES = join(SCRATCH, "sources");

const PROGRAM = `
import { InputError, type Result, solve } from "phasewright";
import { plotSvg, readAngles, readPolynomial, writeDocument } from "phasewright/io";

const result: Result<Float64Array> = await solve({ chebyshev: [0, 0.5, 0, 0.3] }, { tolerance: 1e-12 });
// @ts-expect-error The types know the conventions.
const refusal: unknown = await solve({ chebyshev: [0, 0.5] }, { convention: "wz" }).catch((error) => error);
const angles = await readAngles(new Blob([...writeDocument(result, "npy")]));
const svg: string = await plotSvg(angles, await readPolynomial("0, 0.5, 0, 0.3"));
// A cut-off HDF5 file, whose refusal takes the library that is loaded last of all.
const cutOff: unknown = await readPolynomial(Uint8Array.of(0x89, 72, 68, 70, 13, 10, 26, 10)).catch((error) => error);
const refused = refusal instanceof InputError && cutOff instanceof InputError && cutOff.message.includes("HDF5");
console.log(JSON.stringify({ phases: Array.from(angles.phases as Float64Array), refused, svg }));
`;

const TOOLKIT_PROGRAM = `
import { InputError } from "phasewright";
import { nft } from "phasewright/scattering";
const { boundStates } = await nft({ q: (t: number) => 1.2 / Math.cosh(t), interval: [-32, 32] });
// @ts-expect-error The types know the equations.
const refusal: unknown = await nft({ equation: "heat", q: "0", interval: [0, 1] }).catch((error) => error);
console.log(JSON.stringify([boundStates?.im[0], refusal instanceof InputError]));
`;

/** What `npm run` and git hooks put in the environment would point npm and git back at the checkout. */
const env = Object.fromEntries(
  Object.entries(process.env).filter(
    ([name]) => !/^(npm_(package|lifecycle|config_local_prefix)|GIT_(DIR|INDEX|WORK))/.test(name),
  ),
);
const run = (cwd, command, ...args) => execFileSync(command, args, { cwd, env, encoding: "utf8", stdio: "pipe" });

beforeAll(() => {
  const listed = run(CHECKOUT, "git", "ls-files", "-z", "--cached", "--others", "--exclude-standard").split("\0");
  for (const file of listed.filter((name) => name && existsSync(join(CHECKOUT, name)))) {
    cpSync(join(CHECKOUT, file), join(SOURCES, file));
  }
  run(SOURCES, "git", "init");
  run(SOURCES, "git", "add", ".");
  run(
    SOURCES,
    "git",
    "-c",
    "user.name=test",
    "-c",
    "user.email=test@example.invalid",
    "commit",
    "--no-gpg-sign",
    "-m",
    "Copy the sources",
  );
});

afterAll(() => rmSync(SCRATCH, { recursive: true, force: true }));

function install(name, ...args) {
  const project = join(SCRATCH, name);
  mkdirSync(project);
  writeFileSync(join(project, "package.json"), '{ "private": true, "type": "module" }');
  run(project, "npm", "install", "--prefer-offline", "--no-audit", "--no-fund", ...args);
  writeFileSync(join(project, "main.ts"), PROGRAM);
  writeFileSync(join(project, "toolkit.ts"), TOOLKIT_PROGRAM);
  const tsc = join(CHECKOUT, "node_modules/typescript/bin/tsc");
  run(
    project,
    process.execPath,
    tsc,
    "--strict",
    "--module",
    "nodenext",
    "--target",
    "es2022",
    "main.ts",
    "toolkit.ts",
  );
  return project;
}

function command(project, ...args) {
  return spawnSync(join(project, "node_modules/.bin/phasewright"), args, { cwd: project, env, encoding: "utf8" });
}

function expectToSolve(project) {
  const fromLibrary = JSON.parse(run(project, process.execPath, "main.js"));
  expect(fromLibrary).toMatchObject({ refused: true, svg: expect.stringContaining("<svg") });
  expect(maxDifference(fromLibrary.phases, PHASES)).toBeLessThan(1e-12);
  const fromCommand = JSON.parse(command(project, "solve", "--coefficients", "0, 0.5, 0, 0.3").stdout);
  expect(maxDifference(fromCommand.phases, PHASES)).toBeLessThan(1e-12);
  // Large enough to start threads, which must not keep the process alive.
  expect(command(project, "solve", "--target", "random", "--degree", "300000", "-o", "r.npy").status).toBe(0);
}

function expectToRunTheToolkit(project) {
  expect(JSON.parse(run(project, process.execPath, "toolkit.js"))).toEqual([expect.closeTo(0.7, 10), true]);
  /** The names in a help's list of subcommands. */
  const listed = (heading, ...args) =>
    command(project, ...args, "--help")
      .stdout.split(heading)[1]
      .split("\n\n")[0]
      .match(/(?<=^ {2})(?!help)[\w-]+/gm);
  for (const module of listed("\nToolkit:\n")) {
    for (const tool of listed("\nCommands:\n", module)) {
      const { status, stderr } = command(project, module, tool, "--example", "-o", "picture.svg");
      expect(status, `${tool}: ${stderr}`).toBe(0);
    }
  }
}

function expectToSolveWithoutWebgpu(project) {
  expect(existsSync(join(project, "node_modules/webgpu"))).toBe(false);
  expectToSolve(project);
  const { status, stderr } = command(project, "solve", "--coefficients", "0, 0.5", "--backend", "gpu");
  expect([status, stderr]).toEqual([4, expect.stringContaining("webgpu")]);
  expect(JSON.parse(command(project, "devices").stdout).adapters).toEqual([]);
}

test("from npm pack, with webgpu and then without", () => {
  symlinkSync(join(CHECKOUT, "node_modules"), join(SOURCES, "node_modules"));
  const tarball = run(SOURCES, "npm", "pack", "--silent", "--pack-destination", SCRATCH).trim().split("\n").at(-1);
  const project = install("packed", join(SCRATCH, tarball));
  expectToSolve(project);
  expectToRunTheToolkit(project);
  rmSync(join(project, "node_modules/webgpu"), { recursive: true });
  expectToSolveWithoutWebgpu(project);
});

test("from a git URL, leaving out optional dependencies", () => {
  expectToSolveWithoutWebgpu(install("cloned", "--omit=optional", `git+${pathToFileURL(SOURCES)}`));
});
