// From the form's text to the solver's options, and to the polynomial that was pasted or opened.
import { InputError } from "../../errors.js";
import type { Source } from "../../io/bytes.js";
import { type PolynomialOptions, readPolynomial } from "../../io/phases/read-polynomial.js";
import { readChoice } from "../../parameters/numbers.js";
import { BACKEND_OPTIONS } from "../../parameters/options.js";
import { checkSolverOptions, SOLVE_OPTIONS } from "../../qsp/options.js";
import type { Polynomial, SolveOptions } from "../../types.js";
import type { Job, Settings } from "../settings.js";
import { numberOf, sourceOf } from "./given.js";

/** Each thread is a worker, and a link may ask for any number. */
const MOST_THREADS = 64;

/** The solver's options, and the settings that are left for the target. */
export function splitSettings(all: Settings): { options: SolveOptions; settings: Settings } {
  const { backend, method, convention, adapter, tolerance, threads, hostBelow, maxIterations, bits, ...settings } = all;
  const numbers = Object.keys({ tolerance, threads, hostBelow, maxIterations }).map((name) => [
    name,
    numberOf(all, name),
  ]);
  const options: SolveOptions = { backend, method, convention, adapter, ...Object.fromEntries(numbers) };
  if (bits !== undefined)
    options.bits = (Number.isNaN(Number(bits)) ? bits.trim() : Number(bits)) as SolveOptions["bits"];
  checkSolverOptions(options, [...SOLVE_OPTIONS, ...BACKEND_OPTIONS]);
  if ((options.threads ?? 1) > MOST_THREADS)
    throw new InputError(`threads must be at most ${MOST_THREADS}.`, "threads");
  return { options, settings };
}

export function readCoefficients({ settings, file }: Job, options: PolynomialOptions): Promise<Polynomial> {
  const source: Source | undefined = file ? sourceOf(file) : settings.coefficients;
  if (source === undefined) throw new InputError("Paste the coefficients here, or choose a file.", "coefficients");
  const choice = <T extends string>(name: string, choices: readonly T[]): T | undefined =>
    settings[name] === undefined ? undefined : readChoice(settings[name], name, choices);
  return readPolynomial(source, {
    ...options,
    basis: choice("basis", ["chebyshev", "monomial"]),
    parity: choice("parity", ["even", "odd"]),
    gqsp: choice("gqsp", ["true"]) !== undefined,
    lowestPower: numberOf(settings, "lowestPower"),
    key: settings.key,
  });
}
