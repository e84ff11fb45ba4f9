// Turns text such as "0.8*tanh(20*x)" into a function of x. The text is parsed into a tree, and never run as code.
import jsep from "jsep";
import { InputError } from "../errors.js";
import type { RealFunction } from "./options.js";
import { quote } from "./parameters.js";

const MAX_EXPRESSION_LENGTH = 2000;
const MAX_EXPRESSION_NESTING = 64;

/** By the series with positive terms, which is accurate to rounding up to where erf is 1. */
function erf(x: number): number {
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
const FUNCTIONS = new Map<string, (a: number, b: number) => number>([
  ...`${MATH_NAMES} min max pow`.split(" ").map((name) => [name, Math[name as "pow"]] as const),
  ["ln", Math.log],
  ["erf", erf],
  ["sinc", (x) => (x === 0 ? 1 : Math.sin(x) / x)],
]);

const CONSTANTS = new Map([
  ["pi", Math.PI],
  ["e", Math.E],
]);

const OPERATORS = new Map<string, (a: RealFunction, b: RealFunction) => RealFunction>([
  ["+", (a, b) => (x) => a(x) + b(x)],
  ["-", (a, b) => (x) => a(x) - b(x)],
  ["*", (a, b) => (x) => a(x) * b(x)],
  ["/", (a, b) => (x) => a(x) / b(x)],
  ["**", (a, b) => (x) => a(x) ** b(x)],
  ["<", (a, b) => (x) => Number(a(x) < b(x))],
  [">", (a, b) => (x) => Number(a(x) > b(x))],
  ["<=", (a, b) => (x) => Number(a(x) <= b(x))],
  [">=", (a, b) => (x) => Number(a(x) >= b(x))],
]);

/** Reads `text`, and refuses it in the name of `parameter`. */
export function parseExpression(text: string, parameter: string): RealFunction {
  const refuse = (cause: string): never => {
    throw new InputError(`${parameter} cannot be read: ${cause}.`, parameter);
  };

  function compile(node: jsep.CoreExpression): RealFunction {
    const child = (part: jsep.Expression): RealFunction => compile(part as jsep.CoreExpression);
    switch (node.type) {
      case "Literal": {
        const { value } = node;
        return typeof value === "number" && !Number.isNaN(value)
          ? () => value
          : refuse(`${quote(node.raw)} is not a number`);
      }
      case "Identifier": {
        if (node.name === "x") return (x) => x;
        const value = CONSTANTS.get(node.name) ?? refuse(`unknown name ${quote(node.name)}; the variable is x`);
        return () => value;
      }
      case "UnaryExpression": {
        if (node.operator !== "-" && node.operator !== "+") refuse(`unknown operator ${node.operator}`);
        const operand = child(node.argument);
        return node.operator === "-" ? (x) => -operand(x) : operand;
      }
      case "BinaryExpression": {
        const left = node.left as jsep.CoreExpression;
        // The parser binds a sign tighter than a power, where mathematics reads -x^2 as -(x^2).
        if (node.operator === "**" && left.type === "UnaryExpression") {
          return compile({ ...left, argument: { ...node, left: left.argument } });
        }
        if (/[<>]/.test(node.operator) && left.type === "BinaryExpression" && /[<>]/.test(left.operator)) {
          refuse("write a chain of comparisons as a product, such as (0 < x)*(x < 1)");
        }
        const combine = OPERATORS.get(node.operator) ?? refuse(`unknown operator ${node.operator}`);
        return combine(child(left), child(node.right));
      }
      case "CallExpression": {
        const name = node.callee.type === "Identifier" ? String(node.callee.name) : refuse("write products with *");
        const apply =
          FUNCTIONS.get(name) ??
          refuse(`unknown function ${quote(name)}; known are ${[...FUNCTIONS.keys()].join(", ")}`);
        if (node.arguments.length !== apply.length)
          refuse(`${name} takes ${apply.length === 1 ? "one argument" : "two arguments"}`);
        const [a, b] = node.arguments.map(child);
        return b ? (x) => apply(a(x), b(x)) : (x) => apply(a(x), 0);
      }
      case "ArrayExpression":
        return node.elements.length === 1 && node.elements[0]
          ? child(node.elements[0])
          : refuse("parentheses must hold one expression");
      default:
        return refuse("expected one formula in x, with products written with *");
    }
  }

  if (text.length > MAX_EXPRESSION_LENGTH) refuse(`longer than ${MAX_EXPRESSION_LENGTH} characters`);
  const stray = /[^\w\s.,+\-*/^()<>=\u2212]/u.exec(text);
  if (stray) refuse(`unexpected ${quote(stray[0])} at character ${stray.index + 1}`);
  if (/[\w.]\s+[\w.]|\)\s*[\w.]/.test(text)) refuse("an operator is missing; write products with *");
  const prefix = /\b(?:np|numpy|math|Math)\./.exec(text);
  if (prefix) refuse(`leave out ${quote(prefix[0])}`);
  if (/[x)]\s*\.[*/^]/.test(text)) refuse("write * / ^ without a dot before them");
  const closers: string[] = [];
  // The parser forgets parentheses, which (-x)^2 needs, so those that only group are passed to it as brackets.
  const source = text.replace(/[()^\u2212]/g, (token, index) => {
    if (token === "^") return "**";
    if (token === "\u2212") return "-";
    if (token === ")") return closers.pop() ?? refuse(`unmatched ) at character ${index + 1}`);
    if (closers.length === MAX_EXPRESSION_NESTING) refuse(`nested deeper than ${MAX_EXPRESSION_NESTING}`);
    const isCall = /[\w.)]$/.test(text.slice(0, index).trimEnd());
    closers.push(isCall ? ")" : "]");
    return isCall ? "(" : "[";
  });
  if (closers.length > 0) refuse("a ( is not closed");
  let tree: jsep.Expression;
  try {
    tree = jsep(source);
  } catch (error) {
    return refuse((error as Error).message);
  }
  return compile(tree as jsep.CoreExpression);
}
