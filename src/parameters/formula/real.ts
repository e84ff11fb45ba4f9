// The functions, constants and operators of formulas, on real numbers.

export type RealFunction = (x: number) => number;

/** By the series with positive terms, which is accurate to rounding up to where erf is 1. */
export function erf(x: number): number {
  if (!(Math.abs(x) < 6)) return Math.sign(x);
  let sum = x;
  for (let k = 1, term = x; Math.abs(term) > 1e-17 * Math.abs(sum); k++) {
    term *= (2 * x * x) / (2 * k + 1);
    sum += term;
  }
  return (2 / Math.sqrt(Math.PI)) * Math.exp(-(x * x)) * sum;
}

const MATH_NAMES =
  "sin cos tan asin acos atan sinh cosh tanh asinh acosh atanh exp expm1 log log1p log2 log10 sqrt cbrt abs sign";

/** Each takes as many arguments as its `length`. */
export const FUNCTIONS = new Map<string, (a: number, b: number) => number>([
  ...`${MATH_NAMES} min max pow`.split(" ").map((name) => [name, Math[name as "pow"]] as const),
  ["erf", erf],
  ["sech", (x) => 1 / Math.cosh(x)],
  ["sinc", (x) => (x === 0 ? 1 : Math.sin(x) / x)],
  ["real", (x) => x],
  ["imag", (_) => 0],
  ["conj", (x) => x],
]);

/** The name under which a function is listed: arcsin is asin, and ln is log. */
export const listedName = (name: string): string => (name === "ln" ? "log" : name.replace(/^arc?(sin|cos|tan)/, "a$1"));

export const CONSTANTS = new Map([
  ["pi", Math.PI],
  ["e", Math.E],
]);

export const OPERATORS = new Map<string, (a: RealFunction, b: RealFunction) => RealFunction>([
  ["+", (a, b) => (x) => a(x) + b(x)],
  ["-", (a, b) => (x) => a(x) - b(x)],
  ["*", (a, b) => (x) => a(x) * b(x)],
  ["/", (a, b) => (x) => a(x) / b(x)],
  ["pow", (a, b) => (x) => a(x) ** b(x)],
  ["<", (a, b) => (x) => Number(a(x) < b(x))],
  [">", (a, b) => (x) => Number(a(x) > b(x))],
  ["<=", (a, b) => (x) => Number(a(x) <= b(x))],
  [">=", (a, b) => (x) => Number(a(x) >= b(x))],
]);
