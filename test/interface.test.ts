// The exports are a promise: a name may be added to these lists, and never taken away.
import { readFileSync } from "node:fs";
import { expect, it } from "vitest";

const FUNCTIONS = "complete convert createSolver fft inverseNlft nlft phasesAt response solve solveMany verify";
const ERRORS = "BackendError InputError PhasewrightError ToleranceError";
const TARGETS = `amplify cos eigenstateFilter exp fixedPoint function gaussian gibbs heaviside inverse negativePower
  random rect relu sign sin`;
const TYPES = `Angles Backend BackendOptions ChebyshevTarget ComplexArray ComplexInput Convention GqspAngles
  LaurentTarget Method NlftPair Outcome Phases Polynomial Progress QualtranAngles Result Series SeriesInput
  SolveOptions Solver Target Verification VerifyOptions`;

const sorted = (names) => names.split(/\s+/).sort();
const built = (name) => new URL(`../dist/${name}`, import.meta.url);

it.each(["index.js", "browser.js"])("dist/%s exports what is supported, and no more", async (file) => {
  const library = await import(built(file));
  expect(Object.keys(library).sort()).toEqual(sorted(`${FUNCTIONS} ${ERRORS} targets`));
  expect(Object.keys(library.targets).sort()).toEqual(sorted(TARGETS));
  expect(Object.keys(library.createSolver()).sort()).toEqual(sorted(FUNCTIONS.replace("createSolver", "dispose")));
});

it("the declarations export the same, and the supported types", () => {
  const lists = readFileSync(built("types/index.d.ts"), "utf8").match(/\{[^}]*\}/g);
  const names = lists.join().match(/\b(?!type\b)\w+/g);
  expect(names.sort()).toEqual(sorted(`${FUNCTIONS} ${ERRORS} targets ${TYPES}`));
});

const IO = "plotSvg readAngles readPolynomial writeDocument";

it.each([
  ["io.js", "index.js"],
  ["browser-io/index.js", "browser.js"],
])("dist/%s exports what is supported, and throws the errors of dist/%s", async (file, coreFile) => {
  const [io, core] = [await import(built(file)), await import(built(coreFile))];
  expect(Object.keys(io).sort()).toEqual(sorted(IO));
  for (const refused of [
    () => io.readPolynomial("0, x"),
    () => io.readPolynomial(Uint8Array.of(0x1f, 0x8b)),
    () => io.readPolynomial("0, 1", { basis: "legendre" }),
    () => io.readAngles("0", { conventions: "wx-re" }),
    () => io.readAngles(7),
    () => io.plotSvg({ phases: [] }),
    async () => io.writeDocument({ chebyshev: [0] }, "csv"),
  ]) {
    await expect(refused()).rejects.toBeInstanceOf(core.InputError);
  }

  const polynomial = await io.readPolynomial(new Blob(["0, 0.5"]));
  const result = await core.solve(polynomial, { convention: "wx-re", threads: 1 });
  const saved = (format) => new Blob([...io.writeDocument(result, format)]);
  expect(await io.readAngles(saved("json").stream())).toEqual(result);
  const bare = await io.readAngles(await saved("npy").arrayBuffer(), { convention: "wx-re" });
  expect(bare).toEqual({ phases: result.phases, convention: "wx-re" });
  expect(await saved("qasm").text()).toMatch(/^OPENQASM 3/);
  expect(() => saved("xlsx")).toThrow(/Unknown format/);
  expect(await io.plotSvg(result, polynomial)).toMatch(/<svg.*wx-re angles/s);
  expect(await io.plotSvg(polynomial)).toMatch(/<svg.*real polynomial/s);
});

it("the declarations of phasewright/io export the same", () => {
  const names = readFileSync(built("types/io.d.ts"), "utf8").match(/(?<=^export (?:declare )?\w+ )\w+/gm);
  expect([...new Set(names)].filter((name) => name !== "function").sort()).toEqual(sorted(IO));
});
