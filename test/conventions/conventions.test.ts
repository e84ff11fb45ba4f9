import fc from "fast-check";
import { describe, expect, test } from "vitest";
import { InputError } from "../../src/errors.js";
import { CONVENTIONS, findConvention, fromCanonical, toCanonical } from "../../src/qsp/conventions/index.js";
import { chebyshevValue, circleValue, distance, gqspValue, pyqspResponse, qspValue } from "./products.js";

const namesOf = (kind) => CONVENTIONS.filter((c) => c.kind === kind).flatMap((c) => [c.name, ...c.aliases]);
const FULL_LISTS = namesOf("qsp").filter((name) => name !== "reduced");
const SEEDED = { seed: 5, numRuns: 60 };
const angle = (limit) => fc.double({ min: -limit, max: limit, noNaN: true });
const list = (limit, length) => fc.array(angle(limit), { minLength: length, maxLength: length });
const anyList = (limit) => fc.integer({ min: 1, max: 13 }).chain((length) => list(limit, length));
const gap = (a, b) => a.reduce((worst, value, j) => Math.max(worst, Math.abs(value - b[j])), 0);

describe("published vectors", () => {
  const odd = [0.167098125924, 0.296549483077, 0.296549483077, 0.167098125924];
  const even = [-0.132441058725, 0.152562839697, 0.212436693198, 0.152562839697, -0.132441058725];
  const [oddTarget, evenTarget] = [
    [0, 0.5, 0, 0.3],
    [0.2, 0, 0.3, 0, -0.25],
  ];

  test.each([
    ["wx-re", odd, oddTarget, [0.618300037474, -0.296549483077, -0.296549483077, 0.618300037474]],
    ["reflection", odd, oddTarget, [-1.737894452719, 1.274246843718, 1.274246843718, -0.167098125924]],
    ["classiq", odd, oddTarget, [2.807396401742, 2.548493687436, 2.548493687436, -6.617381559027]],
    ["reduced", even, evenTarget, [0.106218346599, 0.152562839697, -0.132441058725]],
    ["reflection", even, evenTarget, [-3.009151594865, 1.418233487098, 1.358359633597, 1.418233487098, 0.132441058725]],
  ])("%s", (convention, sigma, target, expected) => {
    const phases = fromCanonical(Float64Array.from(sigma), convention);
    expect(phases.length).toBe(expected.length);
    expect(gap(phases, expected)).toBeLessThan(2e-12);
    expect(qspValue(convention, phases, 0.3, sigma.length - 1)).toBeCloseTo(chebyshevValue(target, 0.3), 11);
  });

  test("qualtran", () => {
    const theta = [0.107591177979, 0.205758423034, 1.257446725782];
    const canonical = toCanonical({ phases: { theta, phi: [-Math.PI / 2, -Math.PI / 2, 0], lambda: Math.PI } });
    const target = [
      [0.1, 0],
      [0, 0.2],
      [0.3, 0],
    ];
    for (const t of [0, 1, 2.5]) expect(distance(gqspValue(canonical, t), circleValue(target, t))).toBeLessThan(1e-11);
  });
});

describe.each(namesOf("qsp"))("%s", (convention) => {
  const degrees = [0, 1, 2, 3, 4, 5, 6, 7, 8, 9].slice(convention === "gslw" ? 1 : 0);
  test.each(degrees)("keeps the polynomial and the phases at degree %i", (degree) => {
    const sigma = Float64Array.from({ length: degree + 1 }, (_, j) => 0.4 * Math.sin(1 + 3 * j * (degree - j)));
    const phases = fromCanonical(sigma, convention);
    for (const x of [-1, -0.6, 0.2, 0.9]) {
      expect(qspValue(convention, phases, x, degree)).toBeCloseTo(qspValue("wx-im", sigma, x), 14);
    }
    expect(gap(toCanonical({ phases, convention, degree }), sigma)).toBeLessThan(5e-16);
  });
});

test.each(FULL_LISTS)("any angles in %s keep their polynomial, and are left alone", (convention) => {
  const property = fc.property(fc.oneof(anyList(10), anyList(1e7), anyList(1e300)), angle(1), (angles, x) => {
    const phases = Float64Array.from(angles);
    const sigma = toCanonical({ phases, convention });
    expect(sigma.buffer).not.toBe(phases.buffer);
    expect(Array.from(phases)).toEqual(angles);
    expect(qspValue("wx-im", sigma, x)).toBeCloseTo(qspValue(convention, phases, x), 13);
  });
  fc.assert(property, SEEDED);
});

test.each(FULL_LISTS.filter((name) => name !== "gslw"))("asymmetric phases round-trip through %s", (convention) => {
  const property = fc.property(anyList(1.5), (sigma) => {
    const phases = fromCanonical(Float64Array.from(sigma), convention);
    expect(gap(toCanonical({ phases, convention }), sigma)).toBeLessThan(5e-16);
  });
  fc.assert(property, SEEDED);
});

test("gslw has d phases, and keeps the polynomial of asymmetric ones", () => {
  const property = fc.property(angle(10), anyList(10), angle(1), (first, rest, x) => {
    const sigma = Float64Array.of(first, ...rest);
    const phases = fromCanonical(sigma, "gslw");
    expect(phases.length).toBe(rest.length);
    expect(qspValue("gslw", phases, x)).toBeCloseTo(qspValue("wx-im", sigma, x), 13);
  });
  fc.assert(property, SEEDED);
});

test.each([1, 2, 3, 4])("at degree %i, pyqsp's default responses to symmetric phases are real", (degree) => {
  const sigma = Float64Array.from({ length: degree + 1 }, (_, j) => 0.3 + 0.1 * j * (degree - j));
  for (const convention of ["pyqsp-wx", "pyqsp-wz"]) {
    const response = pyqspResponse(convention, fromCanonical(sigma, convention), 0.4);
    expect(distance(response, [qspValue("wx-im", sigma, 0.4), 0])).toBeLessThan(1e-15);
  }
});

test("what Float64 pi/2 lacks shows in the canonical phases, for either sign", () => {
  const sigma = toCanonical({ phases: [0, Math.PI / 2, 0, -Math.PI / 2, 0, 0, 0], convention: "reflection" });
  expect(sigma[1]).toBe(Math.cos(Math.PI / 2));
  expect(Math.abs(Math.sin(sigma[3]))).toBeLessThan(2e-16);
});

test.each(["classiq", "gslw"])("the end angles of %s stay small at high degree", (convention) => {
  const phases = fromCanonical(new Float64Array(100_001), convention);
  expect(Math.abs(phases[0]) + Math.abs(phases.at(-1))).toBeLessThanOrEqual(4 * Math.PI);
});

describe.each(namesOf("gqsp").filter((name) => name !== "gqsp"))("%s", (convention) => {
  const pair = (limit) =>
    fc.integer({ min: 1, max: 13 }).chain((length) => fc.tuple(list(7, length), list(limit, length)));
  const pairs = fc.oneof(pair(7), pair(1e7), pair(1.7e308));

  test("is reached from any gqsp angles", () => {
    const property = fc.property(pairs, angle(3), ([psi, phi], t) => {
      const angles = fromCanonical(toCanonical({ phases: { psi, phi } }), convention);
      expect(distance(gqspValue(angles, t, convention), gqspValue({ psi, phi }, t))).toBeLessThan(2e-14);
    });
    fc.assert(property, SEEDED);
  });

  test("any angles of its own keep their polynomial", () => {
    // Qrisp's steps about Z are its theta. The definition of the others adds lambda to a phi, which would round.
    const isQrisp = findConvention(convention).name === "qrisp";
    const property = fc.property(isQrisp ? pairs : pair(7), angle(7), angle(3), ([phi, theta], lambda, t) => {
      const phases = { theta, phi, lambda };
      const canonical = toCanonical({ phases, convention });
      expect(distance(gqspValue(canonical, t), gqspValue(phases, t, convention))).toBeLessThan(2e-14);
    });
    fc.assert(property, SEEDED);
  });
});

describe("sums of 10^6 angles", () => {
  /** Exact integers in units of 2^-120. */
  const fixed = (value) => BigInt(Math.round(value * 2 ** 120));
  const PI = 0x3243f6a8885a308d313198a2e037073n;

  const degree = 1e6;
  /** How far a sum is from a whole number of turns. */
  const excess = (total) => Math.abs(Number((((total % (2n * PI)) + 3n * PI) % (2n * PI)) - PI)) / 2 ** 120;
  const sumOf = (steps, lambda) => steps.reduce((sum, step) => sum + fixed(step), fixed(lambda));

  test.each([
    ["real", () => 0],
    ["steadily turning", (k) => (0.1 * k) % 3],
  ])("qualtran does not drift along %s gammas", (_, phiAt) => {
    const phi = Float64Array.from({ length: degree + 1 }, (_, k) => phiAt(k));
    const angles = fromCanonical({ psi: new Float64Array(degree + 1), phi }, "qualtran");
    expect(excess(sumOf(angles.phi, angles.lambda) - fixed(phi[degree]))).toBeLessThan(5e-16);
    expect(gap(toCanonical({ phases: angles }).phi, phi)).toBeLessThan(5e-16);
  });

  test("qrisp does not drift where steps round the same way again and again", () => {
    const phi = new Float64Array(degree + 1).map((_, k) => [0.1, 2.9, -1.3][k % 3]);
    const phases = fromCanonical({ psi: new Float64Array(degree + 1), phi }, "qrisp");
    const lastTurn = 2n * sumOf(phases.theta.subarray(0, degree), phases.lambda) + PI / 2n;
    expect(excess(lastTurn - fixed(phi[degree]))).toBeLessThan(5e-16);
    expect(gap(toCanonical({ phases, convention: "qrisp" }).phi, phi)).toBeLessThan(1.5e-15);
  });
});

test.each([
  [() => findConvention("wx"), /Choose from: wx-im, pyqsp/],
  [() => findConvention("constructor"), /Unknown convention/],
  [() => toCanonical([0.1, 0.2]), /must be given as/],
  [() => toCanonical({ phases: [] }), /empty/],
  [() => toCanonical({ phases: [0, Number.NaN] }), /phases\[1\] is not a finite/],
  [() => toCanonical({ phases: [0, "1"] }), /phases\[1\] is not a finite/],
  [() => toCanonical({ phases: { length: 1e12 } }), /degree limit/],
  [() => toCanonical({ phases: [0, 1], degree: 2 }), /does not match/],
  [() => toCanonical({ phases: [0, 1], convention: "reduced" }), /degree 2 or 3: the degree must be given/],
  [() => toCanonical({ phases: [0, 1], convention: "reduced", degree: 4 }), /not 4/],
  [() => toCanonical({ phases: [0, 1], convention: "gqsp" }), /psi must be a list/],
  [() => toCanonical({ phases: { psi: [0], phi: [0] }, convention: "wx-re" }), /must be a list/],
  [() => toCanonical({ phases: { psi: [0], phi: [0, 1] } }), /psi has 1 angles, but phi has 2/],
  [() => toCanonical({ phases: { theta: [0], phi: [0] } }), /lambda/],
  [() => fromCanonical(Float64Array.of(0.1, 0.2), "reduced"), /symmetric/],
  [() => fromCanonical(Float64Array.of(0.1), "qualtran"), /for GQSP/],
  [() => fromCanonical(Float64Array.of(0.1), "gslw"), /degree 0. Use reflection/],
  [() => toCanonical({ phases: [], convention: "gslw" }), /takes d angles/],
  [() => toCanonical({ phases: [0, 1], convention: "gslw", degree: 1 }), /does not match/],
  [() => fromCanonical(toCanonical({ phases: { psi: [0], phi: [0] } }), "wx-re"), /for real QSP/],
])("refuses bad input: %#", (call, message) => {
  expect(call).toThrow(InputError);
  expect(call).toThrow(message);
});
