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
