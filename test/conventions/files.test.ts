// Every convention through solve, a file, verify and convert.
import { describe, expect, test } from "vitest";
import { convert, solve, verify } from "../../src/index.js";
import { readAngles, writeDocument } from "../../src/io/phases/index.js";
import { chebyshevValue, circleValue, distance, gqspValue, qspValue } from "./products.js";

const CPU = { backend: "cpu", threads: 1 };
const DEGREES = [1, 2, 3, 4];
const bytesOf = (result, format) =>
  Buffer.concat(Array.from(writeDocument(result, format), (chunk) => Buffer.from(chunk)));

const realOf = (degree) => Array.from({ length: degree + 1 }, (_, k) => ((degree - k) % 2 ? 0 : 0.35 - 0.15 * k));
const complexOf = (degree) => Array.from({ length: degree + 1 }, (_, k) => [0.2 - 0.07 * k, 0.1 * Math.sin(1 + k)]);

describe.each(["pyliqtr", "qucf", "cudaq", "gslw", "pyqsp-wz", "qrisp"])("%s", (convention) => {
  const isGqsp = convention === "qrisp";
  const missOf = (phases, degree) =>
    isGqsp
      ? distance(gqspValue(phases, 0.8, convention), circleValue(complexOf(degree), 0.8))
      : Math.abs(qspValue(convention, phases, 0.3) - chebyshevValue(realOf(degree), 0.3));

  test.each(DEGREES)("goes through every file format and back at degree %i", async (degree) => {
    const polynomial = isGqsp ? { gqsp: complexOf(degree) } : { chebyshev: realOf(degree) };
    const result = await solve(polynomial, { convention, ...CPU });
    expect(result.degree).toBe(degree);
    expect(missOf(result.phases, degree)).toBeLessThan(1e-13);
    for (const format of ["json", "npy", "csv", "txt"]) {
      expect((await readAngles(bytesOf(result, format), { convention })).phases).toEqual(result.phases);
    }

    const bare = { phases: result.phases, convention };
    expect(await verify(bare, polynomial, CPU)).toMatchObject({ ok: true, degree });
    const back = await convert(await convert(bare, isGqsp ? "qualtran" : "reflection", CPU), convention, CPU);
    expect(missOf(back.phases, degree)).toBeLessThan(1e-13);
  });
});

test("solve refuses gslw for a constant, and what it advises works", async () => {
  await expect(solve({ chebyshev: [0.5] }, { convention: "gslw" })).rejects.toThrow(/degree 0. Use reflection/);
  expect((await solve({ chebyshev: [0.5] }, { convention: "reflection" })).phases[0]).toBeCloseTo(Math.acos(0.5), 14);
});

test.each([
  ["qrisp", "qualtran", { gqsp: complexOf(3) }],
  ["qualtran", "qrisp", { gqsp: complexOf(3) }],
  ["gslw", "reflection", { chebyshev: realOf(3) }],
  ["reflection", "gslw", { chebyshev: realOf(3) }],
  ["qucf", "pyliqtr", { chebyshev: realOf(3) }],
  ["qucf", "reflection", { chebyshev: realOf(3) }],
  ["cudaq", "qsppack", { chebyshev: realOf(3) }],
])("verify finds %s angles that are taken for %s", async (convention, mistaken, polynomial) => {
  const { phases } = await solve(polynomial, { convention, ...CPU });
  const verification = await verify({ phases, convention: mistaken }, polynomial, CPU);
  expect(verification).toMatchObject({ ok: false, fits: { convention } });
});

describe("the names theta, phi and lambda", () => {
  const phases = { theta: Float64Array.of(0.1, 0.2), phi: Float64Array.of(0.3, 0.4), lambda: 0.5 };
  const table = "theta,phi,lambda\n0.1,0.3,0.5\n0.2,0.4,0";
  const object = '"theta": [0.1, 0.2], "phi": [0.3, 0.4]';

  test.each([table, `{${object}, "lambda": 0.5}`])("are qualtran's unless the user says qrisp: %j", async (text) => {
    expect(await readAngles(text)).toEqual({ phases, convention: "qualtran" });
    expect(await readAngles(text, { convention: "nlft-qsp-gqsp" })).toEqual({ phases, convention: "qrisp" });
  });

  test.each(["csv", "txt"])("are not those of our own qrisp %s", async (format) => {
    const bytes = bytesOf({ phases, convention: "nlft-qsp-gqsp", degree: 1 }, format);
    for (const convention of [undefined, "qualtran"]) {
      expect(await readAngles(bytes, { convention })).toEqual({ phases, convention: "qrisp" });
    }
  });

  test("are qrisp's in a file of nlft-qsp", async () => {
    const text = `{"@type": "@qspx/phase_factors/gqsp", ${object}, "lbd": 0.5}`;
    expect(await readAngles(text)).toEqual({ phases, convention: "qrisp" });
  });

  test.each([
    [`${table}.6`, "qrisp"],
    ["[[0.1, 0.2], [0.3, 0.4], [0.5, 0.6]]", "qrisp"],
    [`{"convention": "qrisp", ${object}, "lambda": [0.5, 0.6]}`, undefined],
  ])("have one lambda in qrisp: %j", async (text, convention) => {
    await expect(readAngles(text, { convention })).rejects.toThrow(/qrisp has one lambda/);
  });
});
