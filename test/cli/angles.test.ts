// `verify`, `convert` and `plot`, on our own results and on other tools' angles.
import { copyFileSync } from "node:fs";
import { expect } from "vitest";
import { maxDifference } from "../support/random.js";
import { LIST, test } from "./command.js";

const REFLECTION = [-1.737894452719, 1.274246843718, 1.274246843718, -0.167098125924];
const WX_RE = [0.618300037474, -0.296549483077, -0.296549483077, 0.618300037474];

test.for(["json", "npy", "csv", "txt"])("what is written as .%s verifies", async (extension, { shell }) => {
  for (const [list, flags, convention] of [
    ["0.2,0,0.3,0,-0.25", "", "reduced"],
    ["0.1,0.2i,0.3", "--gqsp", "pennylane-gqsp"],
  ]) {
    const common = `--coefficients ${list} --convention ${convention}`;
    const fields = await shell.json(`solve ${common} ${flags} -o r.${extension}`);
    if (extension === "json") expect(fields).toBeUndefined();
    else expect([fields.convention, fields.phases]).toEqual([convention, undefined]);
    expect(await shell.json(`verify r.${extension} ${common}`)).toMatchObject({ ok: true, convention });
  }
});

test("verify fails on other coefficients, whatever error the file claims", async ({ shell }) => {
  await shell.json(`solve ${LIST} -o r.json`);
  const { status, stdout } = await shell.run("verify r.json -", { input: "0 0.5 0 0.301" });
  expect(status).toBe(3);
  expect(JSON.parse(stdout)).toMatchObject({ ok: false, error: expect.closeTo(0.001, 3) });
});

test("verify says which convention another tool's angles fit", async ({ shell }) => {
  shell.write("a.txt", REFLECTION.join("\n"));
  const { status, stdout, stderr } = await shell.run(`verify a.txt ${LIST} --tolerance 1e-10`);
  expect([status, JSON.parse(stdout).fits.convention]).toEqual([3, "reflection"]);
  expect(stderr).toContain("--convention reflection");
  expect((await shell.json(`verify a.txt ${LIST} --tolerance 1e-10 --convention pennylane-qsvt`)).ok).toBe(true);
});

test("verify allows for a scale, and can build the target", async ({ shell }) => {
  await shell.json("solve --coefficients 0,1.1 --scale 0.5 -o a.txt");
  expect((await shell.run("verify a.txt --coefficients 0,1.1")).status).toBe(3);
  expect(await shell.json("verify a.txt --coefficients 0,1.1 --scale 0.5")).toMatchObject({ ok: true, factor: 0.5 });
  await shell.json("solve --target sin --tau 9 -o r.json");
  expect((await shell.json("verify r.json --target sin --tau 9")).ok).toBe(true);
  expect((await shell.run("verify r.json --target sin --tau 9.001")).status).toBe(3);
});

test("verify tries no other scale than one that is named", async ({ shell }) => {
  await shell.json(`solve ${LIST} -o r.json`);
  expect((await shell.run(`verify r.json ${LIST} --scale 2`)).status).toBe(3);
  await shell.json("solve --target sin --tau 9 --scale 0.8 -o r.json");
  expect((await shell.run("verify r.json --target sin --tau 9 --scale 0.5")).status).toBe(3);
  await shell.json("solve --gqsp --coefficients 1,1j --scale 0.25 -o r.json");
  expect(await shell.json("verify r.json --coefficients 1,1j --scale 0.25")).toMatchObject({ ok: true, factor: 0.25 });
});

test("convert keeps a result's fields, and takes another tool's list", async ({ shell }) => {
  await shell.json("solve --coefficients 0,1,0,0.6 --scale 0.5 --method newton -o r.json");
  const converted = await shell.json("convert r.json --convention reflection");
  expect(converted).toMatchObject({ convention: "reflection", scale: 0.5, method: "newton" });
  expect(maxDifference(converted.phases, REFLECTION)).toBeLessThan(1e-12);
  const { phases } = await shell.json("convert - --from pennylane-qsvt --convention wx-re", { input: `${REFLECTION}` });
  expect(maxDifference(phases, WX_RE)).toBeLessThan(2e-12);
  await shell.json("convert r.json -o c.qasm");
  expect(shell.read("c.qasm")).toMatch(/^OPENQASM 3/);
});

test("plot draws a result with the target that it records, or with the one given", async ({ shell }) => {
  await shell.json("solve --target cos --tau 9 -o r.json");
  await shell.json("plot r.json -o alone.svg");
  await shell.json("plot r.json --target cos --tau 9 -o both.svg");
  for (const name of ["alone.svg", "both.svg"]) expect(shell.read(name)).toMatch(/<svg[\s\S]*<path[\s\S]*<\/svg>\s*$/);
  expect(shell.read("alone.svg")).toContain("|response / scale - function|");
  expect(shell.read("alone.svg")).toBe(shell.read("both.svg"));
});

test("plot takes the degree of a bare reduced list from the polynomial", async ({ shell }) => {
  shell.write("a.txt", "0.296549483077 0.167098125924");
  expect((await shell.run(`plot a.txt --convention reduced ${LIST} -o -`)).stdout).toContain("Degree 3, reduced");
});

test.for([
  ["plot a.txt --convention reduced -o p.svg", /Give the polynomial/],
  ["convert a.txt --convention wx-re", /--from/],
  ["convert a.txt --from reduced --convention wx-re", /--degree: .*2 or 3/],
  ["convert a.txt --from wx-im --convention reduced", /symmetric/],
  ["convert r.json --from classiq --convention wx-im", /says that its angles are wx-re/],
  ["convert r.json --convention qualtran", /GQSP/],
  ["convert r.json", /--convention or -o/],
  ["verify r.json", /Give the polynomial/],
  ["verify - -", /Only one/],
  ["verify a.txt r.json", /r.json: .*holds angles/],
  ["solve r.json", /holds angles/],
  ["plot r.json -o p.png", /\.svg/],
  ["plot r.json -o p.svg --basis monomial", /without a polynomial/],
])("refuses `%s`", async ([line, message], { shell }) => {
  shell.write("a.txt", "0.1 0.2");
  shell.write("r.json", JSON.stringify({ convention: "wx-re", phases: WX_RE }));
  expect(await shell.refusal(line, { input: "0.1" })).toMatch(message);
});

// Files written by version 0.1.0, which every later version must read. Never regenerate them.
test.for([
  ["real", "classiq"],
  ["gqsp", "gqsp"],
])("saved phasewright/1 files still work: %s", async ([kind, convention], { shell }) => {
  for (const part of ["result", "target"]) {
    copyFileSync(new URL(`fixtures/${kind}-${part}.json`, import.meta.url), shell.path(`${part}.json`));
  }
  const saved = JSON.parse(shell.read("result.json"));
  expect(await shell.json("verify result.json target.json")).toMatchObject({ ok: true, degree: saved.degree });
  const { phases: _, error: __, ...fields } = saved;
  expect(await shell.json(`convert result.json --convention ${convention}`)).toMatchObject({ ...fields, convention });
  const again = await shell.json(`solve target.json --convention ${saved.convention}`);
  expect(Object.keys(again)).toEqual(expect.arrayContaining(Object.keys(saved)));
  expect(maxDifference(again.phases.theta ?? again.phases, saved.phases.theta ?? saved.phases)).toBeLessThan(1e-12);
});
