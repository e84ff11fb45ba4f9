// From a caller's polynomial, in any form, to the b(z) that the nonlinear Fourier transform inverts.
import type { Control } from "../control.js";
import { writeAll, writePalindromes } from "../engine/context.js";
import type { Engine, Rows, Values } from "../engine/engine.js";
import { passesFor } from "../engine/lists.js";
import { scaled } from "../engine/values.js";
import { InputError } from "../errors.js";
import { MAX_QSP_DEGREE } from "../limits.js";
import { chebyshevToCircle, mirrorDown, scaleInPlace } from "../poly/chebyshev.js";
import { monomialToChebyshev } from "../poly/monomial.js";
import { chebyshevPeak } from "../poly/peak.js";
import type { Polynomial } from "../types.js";
import { borrowReal, readChoice, readComplex, readInteger, readPositive, readReal } from "./input.js";
import { defaultTolerance } from "./options.js";

export interface Problem {
  readonly kind: "qsp" | "gqsp";
  readonly degree: number;
  /**
   * For GQSP the target itself. For QSP, b(e^{2it}) = e^{int} f(cos t), which is real and reads the same backwards.
   * Its arrays are the problem's own.
   */
  readonly b: Values;
  /** A bound on the terms of the other parity, which `b` leaves out. It counts towards the error. */
  readonly stray: number;
  /** `b` is this times the function asked for. */
  readonly scale: number;
  readonly lowestPower?: number | undefined;
  readonly approximationError?: number | undefined;
  /** `wx-im` phases that came with the target. */
  readonly closedForm?: Float64Array | undefined;
  readonly warnings: readonly string[];
}

/** With more doubt than this in its values, a polynomial is not worth solving. */
const LARGEST_UNCERTAINTY = 1e-3;

/** Copying a longer list takes long enough to delay an abort. */
const LONG = 2 ** 20;

const LONGEST_AT_ONCE = 2 ** 22;

type Fields = Record<string, unknown>;

/** The form a polynomial is given in, and the field that holds its coefficients. */
function formOf(polynomial: unknown): { form: "chebyshev" | "monomial" | "gqsp"; field: string } {
  const fields = Object(polynomial) as Fields;
  if (fields.coefficients !== undefined) {
    const basis = readChoice(fields.basis, "basis", ["chebyshev", "laurent"]);
    return { form: basis === "laurent" ? "gqsp" : basis, field: "coefficients" };
  }
  const forms = (["chebyshev", "monomial", "gqsp"] as const).filter((form) => fields[form] !== undefined);
  if (forms.length === 1) {
    const [form] = forms;
    const known = [form, form === "gqsp" ? "lowestPower" : "parity"];
    const stranger = Object.keys(fields).find((key) => fields[key] !== undefined && !known.includes(key));
    if (stranger === undefined) return { form, field: form };
    const message = `This polynomial has the fields ${known.join(" and ")}, and no "${stranger.slice(0, 40)}".`;
    throw new InputError(`${message} Options go in the argument after it.`, stranger);
  }
  const hint = typeof fields.then === "function" ? " This is a promise: await it first." : "";
  throw new InputError(`Give the polynomial as one of { chebyshev }, { monomial }, { gqsp }, or as a target.${hint}`);
}

/**
 * Checks all but the sup norm, and multiplies by `factor`. The polynomial is copied before this first waits, so the
 * caller may reuse its arrays at once. `limit` is the highest degree of a real polynomial.
 */
export async function readProblem(
  polynomial: Polynomial,
  factor: number,
  control: Control,
  limit: number = MAX_QSP_DEGREE,
): Promise<Problem> {
  const { form, field } = formOf(polynomial);
  const fields = polynomial as unknown as Fields;
  const built = field === "coefficients";
  const scale = factor * (built ? readPositive(fields.scale ?? 1, "scale") : 1);
  const { approximationError: claimed } = fields;
  const approximationError = built && typeof claimed === "number" ? claimed : undefined;
  if (form === "gqsp") {
    const b = scaled(readComplex(fields[field], field), factor);
    const lowestPower = readInteger(fields.lowestPower ?? 0, "lowestPower") || undefined;
    return { kind: "gqsp", degree: b.re.length - 1, b, stray: 0, scale, approximationError, lowestPower, warnings: [] };
  }

  const warnings: string[] = [];
  const closedForm =
    built && fields.closedForm && factor === 1 ? readReal(fields.closedForm, "closedForm", limit) : undefined;
  const read = borrowReal(fields[field], field, limit);
  const borrowed = fields[field];
  const mayPauseWith = (list: Float64Array): boolean => list.length > LONG && list !== borrowed;
  const given = spread(read.list, fields.parity, limit);
  if (mayPauseWith(given)) await control.checkpoint();
  // Scaling comes second: among monomials, its rounding would be magnified like that of the coefficients.
  let coefficients = form === "monomial" ? fromMonomials(given, factor, warnings) : given;
  if (coefficients === borrowed) coefficients = scaled({ re: coefficients }, factor).re;
  else if (factor !== 1) scaleInPlace(coefficients, factor);
  if (mayPauseWith(coefficients)) await control.checkpoint();
  // The degree is the highest of the polynomial's parity that the list has room for.
  const last = coefficients.length - 1;
  const sums = coefficients === read.list && factor === 1 ? read.sums : passesFor(last).absoluteSums(coefficients);
  const degree = sums[last % 2] >= sums[1 - (last % 2)] ? last : last - 1;
  if (degree < last) {
    const parity = degree % 2 ? "odd" : "even";
    warnings.push(`The polynomial is ${parity}, so its last coefficient is dropped and the degree is ${degree}.`);
  }
  // Nothing can interrupt the copy, so of a very long list no more is made at once than must be.
  const inTwo = degree > LONGEST_AT_ONCE;
  const b = { re: chebyshevToCircle(coefficients, degree, inTwo) };
  const noise = defaultTolerance(degree) / 2;
  const other = 1 - (degree % 2);
  const stray = sums[other] <= noise / 10 ? sums[other] : await boundStray(coefficients, other, noise, control);
  if (inTwo) await mirrorDown(b.re, control);
  return { kind: "qsp", degree, b, stray, scale, approximationError, closedForm, warnings };
}

/** Puts the coefficients of one parity in their places among all. */
function spread(list: Float64Array, parity: unknown, limit: number): Float64Array {
  if (parity === undefined) return list;
  const first = readChoice(parity, "parity", ["even", "odd"]) === "odd" ? 1 : 0;
  const degree = first + 2 * (list.length - 1);
  if (degree > limit) throw new InputError(`The degree is ${degree}, and the limit is ${limit}.`);
  const all = new Float64Array(degree + 1);
  for (let k = 0; k < list.length; k++) all[first + 2 * k] = list[k];
  return all;
}

function fromMonomials(monomials: Float64Array, factor: number, warnings: string[]): Float64Array {
  const { coefficients, uncertainty: unscaled } = monomialToChebyshev(monomials);
  const uncertainty = factor * unscaled;
  if (uncertainty <= defaultTolerance(monomials.length)) return coefficients;
  const message =
    `The monomial basis loses digits here: rounding these coefficients to Float64 can move the polynomial by ` +
    `${uncertainty.toExponential(1)}. Give Chebyshev coefficients instead.`;
  if (!(uncertainty <= LARGEST_UNCERTAINTY)) throw new InputError(message, "monomial");
  warnings.push(message);
  return coefficients;
}

/** The sup norm of the terms of this parity. Throws if that is more than `noise`. */
async function boundStray(
  coefficients: Float64Array,
  parity: number,
  noise: number,
  control: Control,
): Promise<number> {
  const largest = [0, 1];
  for (let k = 2; k < coefficients.length; k++) {
    if (Math.abs(coefficients[k]) > Math.abs(coefficients[largest[k & 1]])) largest[k & 1] = k;
  }
  const [even, odd] = largest.map((k) => `${Number(coefficients[k].toPrecision(3))} T_${k}`);
  if (Math.abs(coefficients[largest[parity]]) <= noise) {
    const part = new Float64Array(coefficients.length);
    for (let k = parity; k < part.length; k += 2) part[k] = coefficients[k];
    await control.checkpoint();
    const { bound } = await chebyshevPeak(part, control);
    if (bound <= noise) return bound;
  }
  throw new InputError(
    `The polynomial has mixed parity: it has even terms (${even}) and odd ones (${odd}), and QSP needs one kind. ` +
      "Split it into its even and odd parts and solve each, or use GQSP (--gqsp). " +
      "If the list holds the coefficients of one parity alone, say which with --parity.",
  );
}

/** Writes the b of each problem, all of one kind, to a row. */
export function writeTargets(engine: Engine, to: Rows, kind: Problem["kind"], targets: readonly Values[]): void {
  (kind === "qsp" ? writePalindromes : writeAll)(engine, to, targets);
}
