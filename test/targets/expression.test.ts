import fc from "fast-check";
import { expect, test } from "vitest";
import { InputError } from "../../src/errors.js";
import { parseExpression } from "../../src/targets/expression.js";

test.each([
  ["-x^2", -9],
  ["(-x)^2", 9],
  ["- -x**2", 9],
  ["2^x^2", 512],
  ["2^-x^2", 2 ** -9],
  ["2*x^2/3 - 1", 5],
  ["1 - x - 2", -4],
  ["12/x/2", 2],
  ["\u2212x + 1e-1 + .5", -2.4],
  ["max(x, 4) * cos (pi)", -4],
  ["exp(-(x - 1)^2)", Math.exp(-4)],
  ["(x > 2) + (x <= 2)/2 + ln(e)", 2],
  ["erf(x/6)", 0.5204998778130465],
  ["erf(-x)", -0.9999779095030014],
])("%s at x = 3", (text, value) => {
  expect(parseExpression(text, "expr")(3)).toBeCloseTo(value, 14);
});

// biome-ignore format: grouped by kind
test.each([
  "", "2x", "2 x", "2(x)", "(x)(x)", "y", "x +", "(x", "x)", "()", "(1, 2)", "x, x", "sin", "sin()", "sin(1, 2)", "sin(,)",
  "max(x 1)", "max(2 x)", "sin(2 x)", "(2 x)", "x % 2", "x == 1", "x << 1", "true", "null", "this", "'1'", "[x]", "x.y", "x; x", "0 < x < 1",
  "constructor", "toString(x)", "__proto__(x)", "x.constructor.constructor(1)()", "process.exit(1)",
  `${"(".repeat(65)}x${")".repeat(65)}`, `${"x+".repeat(1000)}x`,
])("%j is refused", (text) => {
  expect(() => parseExpression(text, "expr")).toThrow(InputError);
});

test("the longest chains allowed are read", () => {
  expect(parseExpression(`${"-".repeat(1998)}x`, "expr")(3)).toBe(3);
  expect(parseExpression(`${"x^".repeat(999)}x`, "expr")(1)).toBe(1);
});

test("any text gives a function or an InputError", () => {
  const token = fc.constantFrom(
    ..."x 1 .5 1e e pi sin( max( ( ( ) ) + - - * / ^ ** , . < = this constructor".split(" "),
    " ",
  );
  const text = fc.oneof(
    fc.array(token, { maxLength: 12 }).map((tokens) => tokens.join("")),
    fc.string({ unit: "binary" }),
  );
  const property = fc.property(text, (source) => {
    try {
      return typeof parseExpression(source, "expr")(0.3) === "number";
    } catch (error) {
      return error instanceof InputError;
    }
  });
  fc.assert(property, { seed: 7, numRuns: Number(process.env.FUZZ_RUNS ?? 5000) });
});

test.each([
  ["0.8*np.tanh(20*x)", /leave out "np."/],
  ["x.^2", /without a dot/],
])("%s, pasted from a program, is told what to change", (text, message) => {
  expect(() => parseExpression(text, "expr")).toThrow(message);
});
