import fc from "fast-check";
import { expect, test } from "vitest";
import { InputError } from "../../src/errors.js";
import { constantOf, parseExpression } from "../../src/parameters/formula/parse.js";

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
  ["arcsin(x/6) + arccos(x/6) + arctan(x/3)", 0.75 * Math.PI],
  ["arcsinh(x/4) + arccosh(5/x) + artanh(x/5)", Math.log(12)],
  ["abs(x + 4*i) + imag(x*i) + real(conj(x + i))", 11],
])("%s at x = 3", (text, value) => {
  expect(parseExpression(text, "expr")(3)).toBeCloseTo(value, 14);
});

// The values are those of Python's cmath, at z = 0.3 - 0.4i.
// biome-ignore format: one case to a line
test.each([
  ["exp(z)", 1.2433022950695027, -0.5256597791969788],
  ["log(z)", -Math.LN2, -0.9272952180016123],
  ["sqrt(z)", 0.6324555320336759, -0.31622776601683794],
  ["sin(z)", 0.31947873074156474, -0.3924066848326388],
  ["cos(z)", 1.0327878842028413, 0.12138561220787392],
  ["tan(z)", 0.261073681841663, -0.41063347084255636],
  ["sinh(z)", 0.2804817641764754, -0.4070739913234487],
  ["cosh(z)", 0.9628205308930272, -0.11858578787353008],
  ["tanh(z)", 0.3382547432654715, -0.38113207427244283],
  ["sqrt(-z)", 0.31622776601683794, 0.6324555320336759],
  ["z^-3", -7.488, 2.815999999999999],
  ["z^(z + 1)", 0.1679522043374929, -0.22437054427882663],
  ["2^z/conj(z)", 0.8817688271968219, -2.2989889085042434],
])("%s is complex", (text, re, im) => {
  const value = parseExpression(text.replaceAll("z", "(x - 0.4*i)"), "expr")(0.3);
  expect(Math.hypot(value[0] - re, value[1] - im)).toBeLessThan(1e-15 * Math.hypot(re, im));
});

test("a number may be a real formula without x", () => {
  expect(["2*pi", "1e3", "\u22122^-3", " 0x10 "].map(constantOf)).toEqual([2 * Math.PI, 1000, -0.125, 16]);
  expect(["", "x", "2*i", "2 pi", "abc"].map(constantOf)).toEqual(Array(5).fill(Number.NaN));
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
    ..."x i 1 .5 1e e pi sin( abs( max( ( ( ) ) + - - * / ^ ** , . < = this constructor".split(" "),
    " ",
  );
  const text = fc.oneof(
    fc.array(token, { maxLength: 12 }).map((tokens) => tokens.join("")),
    fc.string({ unit: "binary" }),
  );
  const property = fc.property(text, (source) => {
    try {
      return [parseExpression(source, "expr")(0.3)].flat().every((part) => typeof part === "number");
    } catch (error) {
      return error instanceof InputError;
    }
  });
  fc.assert(property, { seed: 7, numRuns: Number(process.env.FUZZ_RUNS ?? 5000) });
});

test.each([
  ["0.8*np.tanh(20*x)", /leave out "np."/],
  ["x.^2", /without a dot/],
  ["exp(2j*x)", /write 2j as 2\*i/],
  ["erf(i*x)", /erf takes no complex values/],
])("%s, pasted from a program, is told what to change", (text, message) => {
  expect(() => parseExpression(text, "expr")).toThrow(message);
});
