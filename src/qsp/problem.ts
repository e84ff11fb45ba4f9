// From a caller's polynomial, in any form, to the b(z) that the nonlinear Fourier transform inverts.
import type { Control } from "../control.js";
import { writeAll, writePalindromes } from "../engine/context.js";
import type { Engine, Rows, Values } from "../engine/engine.js";
import { passesFor } from "../engine/lists.js";
import { scaled } from "../engine/values.js";
import { InputError } from "../errors.js";
import { MAX_QSP_DEGREE } from "../limits.js";
import {
  borrowReal,
  isComplex,
  readChoice,
  readComplex,
  readInteger,
  readPositive,
  readReal,
} from "../parameters/numbers.js";
import { chebyshevToCircle, mirrorDown, scaleInPlace } from "../poly/chebyshev.js";
import { monomialToChebyshev } from "../poly/monomial.js";
import { circlePeak } from "../poly/peak.js";
import type { Origin, Polynomial } from "../types.js";
import { excessOf } from "./bounded.js";
import { noiseTolerance } from "./noise.js";
import { defaultTolerance } from "./options.js";
import { boundStray } from "./stray.js";

export interface Problem {
  readonly kind: "qsp" | "gqsp";
  readonly degree: number;
  /**
   * For GQSP the target itself. For QSP, b(e^{2it}) = e^{int} f(cos t), which is real and reads the same backwards.
   * Its arrays are the problem's own.
   */
  readonly b: Values;
  /** A bound on the imaginary parts and terms of the other parity, which `b` leaves out. It counts towards the error. */
  readonly stray: number;
  /** The tolerance that decides what is rounding: see noise.ts. */
  readonly noiseTolerance: number;
  /** `b` is this times the polynomial given. */
  readonly factor: number;
  /** `b` is this times the function asked for. */
  readonly scale: number;
  readonly lowestPower?: number | undefined;
  readonly approximationError?: number | undefined;
  readonly origin: Origin;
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

/** What a built target says of itself. */
function notesOf(target: Fields): Pick<Problem, "approximationError" | "origin"> & { warnings: string[] } {
  const { approximationError, family, parameters, warnings } = target;
  const isKnown = typeof family === "string" && typeof parameters === "object" && parameters !== null;
  return {
    approximationError: typeof approximationError === "number" ? approximationError : undefined,
    origin: isKnown ? { family, parameters: { ...parameters } } : {},
    warnings: Array.isArray(warnings) ? warnings.filter((warning) => typeof warning === "string") : [],
  };
}

/**
 * Checks all but the sup norm, and multiplies by `factor`. The polynomial is copied before this first waits, so the
 * caller may reuse its arrays at once. `limit` is the highest degree of a real polynomial, and `tolerance` the one that
 * the caller named.
 */
export async function readProblem(
  polynomial: Polynomial,
  factor: number,
  control: Control,
  { limit = MAX_QSP_DEGREE, tolerance }: { limit?: number; tolerance?: number | undefined } = {},
): Promise<Problem> {
  const { form, field } = formOf(polynomial);
  const fields = polynomial as unknown as Fields;
  const built = field === "coefficients";
  const scale = factor * (built ? readPositive(fields.scale ?? 1, "scale") : 1);
  const common = { factor, scale, ...notesOf(built ? fields : {}) };
  if (form === "gqsp") {
    const b = scaled(readComplex(fields[field], field), factor);
    const degree = b.re.length - 1;
    const lowestPower = readInteger(fields.lowestPower ?? 0, "lowestPower") || undefined;
    return {
      ...common,
      kind: "gqsp",
      degree,
      b,
      stray: 0,
      noiseTolerance: noiseTolerance(degree, tolerance),
      lowestPower,
    };
  }

  const { warnings } = common;
  const closedForm =
    built && fields.closedForm && factor === 1 ? readReal(fields.closedForm, "closedForm", limit) : undefined;
  const borrowed = fields[field];
  const complex = isComplex(borrowed) ? readComplex(borrowed, field, limit) : undefined;
  const read = borrowReal(complex?.re ?? borrowed, field, limit);
  const mayPauseWith = (list: Float64Array): boolean => list.length > LONG && list !== borrowed;
  const given = spread(read.list, fields.parity, limit);
  let im = complex?.im && spread(complex.im, fields.parity, limit);
  if (mayPauseWith(given)) await control.checkpoint();
  // Scaling comes second: among monomials, its rounding would be magnified like that of the coefficients.
  let coefficients = form === "monomial" ? fromMonomials(given, factor, warnings) : given;
  if (im && form === "monomial") im = fromMonomials(im, factor, []);
  if (coefficients === borrowed) coefficients = scaled({ re: coefficients }, factor).re;
  else if (factor !== 1) scaleInPlace(coefficients, factor);
  if (im) scaleInPlace(im, factor);
  if (mayPauseWith(coefficients)) await control.checkpoint();
  // The degree is the highest of the polynomial's parity that the list has room for.
  const last = coefficients.length - 1;
  const sums = coefficients === read.list && factor === 1 ? read.sums : passesFor(last).absoluteSums(coefficients);
  const degree = sums[last % 2] >= sums[1 - (last % 2)] ? last : last - 1;
  if (degree < last) {
    const parity = degree % 2 ? "odd" : "even";
    warnings.push(`The polynomial is ${parity}, so its last coefficient is dropped and the degree is ${degree}.`);
  }
  const ofOther = sums[1 - (degree % 2)];
  const negligible = !im && ofOther <= defaultTolerance(degree) / 20;
  if (!negligible && coefficients === borrowed) coefficients = coefficients.slice();
  // Nothing can interrupt the copy, so of a very long list no more is made at once than must be.
  const inTwo = degree > LONGEST_AT_ONCE;
  const b = { re: chebyshevToCircle(coefficients, degree, inTwo) };
  if (inTwo) await mirrorDown(b.re, control);
  const allowed = noiseTolerance(degree, tolerance);
  const excess = async (): Promise<number> => excessOf(await circlePeak(b, control));
  const terms = { re: coefficients, im, parity: degree % 2 };
  const stray = negligible ? ofOther : await boundStray(terms, allowed, excess, control);
  return { ...common, kind: "qsp", degree, b, stray, noiseTolerance: allowed, closedForm };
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

/** Writes the b of each problem, all of one kind, to a row. */
export function writeTargets(engine: Engine, to: Rows, kind: Problem["kind"], targets: readonly Values[]): void {
  (kind === "qsp" ? writePalindromes : writeAll)(engine, to, targets);
}
