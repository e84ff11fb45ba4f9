// From the form's text to a solution, which stays in the worker, and a summary of it for the page.
import { platform } from "#platform";
import { listAdapters } from "../../engine/gpu/index.js";
import { BackendError, InputError, ToleranceError } from "../../errors.js";
import { type PolynomialOptions, readPolynomial, type Source, writeDocument } from "../../io/index.js";
import { readChoice } from "../../qsp/input.js";
import { BACKEND_OPTIONS, checkOptions, SOLVE_OPTIONS } from "../../qsp/options.js";
import { buildTarget, estimateDegree } from "../../targets/index.js";
import type { ControlOptions, Polynomial, Result, SolveOptions } from "../../types.js";
import { grouped } from "../format.js";
import { flagName, type Job, type Settings } from "../settings.js";
import { caution } from "./caution.js";
import { solveOnKept } from "./solver.js";

export interface Solution {
  result: Result;
  polynomial: Polynomial;
  /** The settings of the target alone. */
  settings: Settings;
  /** What was solved, in a few words. It may hold the visitor's text. */
  title: string;
  /** Why the tolerance was missed. `result` is then the best attempt. */
  miss?: string;
}

export interface Summary extends Pick<Solution, "title" | "miss"> {
  result: Omit<Result, "phases">;
  /** The adapter, or what ran on the CPU. */
  processor: string;
  /** The first angles, as CSV. */
  listing: string;
}

/** Each thread is a worker, and a link may ask for any number. */
const MOST_THREADS = 64;
const LISTED_LINES = 1000;

function numberOf(settings: Settings, name: string): number | undefined {
  if (settings[name] === undefined) return undefined;
  const value = Number(settings[name].replace("\u2212", "-"));
  if (Number.isFinite(value)) return value;
  throw new InputError(`${flagName(name)} must be a number, not ${JSON.stringify(settings[name].slice(0, 40))}.`, name);
}

function splitSettings(all: Settings): { options: SolveOptions; settings: Settings } {
  const { backend, method, convention, adapter, tolerance, threads, hostBelow, maxIterations, ...settings } = all;
  const numbers = Object.keys({ tolerance, threads, hostBelow, maxIterations }).map((name) => [
    name,
    numberOf(all, name),
  ]);
  const options: SolveOptions = { backend, method, convention, adapter, ...Object.fromEntries(numbers) };
  checkOptions(options, [...SOLVE_OPTIONS, ...BACKEND_OPTIONS]);
  if ((options.threads ?? 1) > MOST_THREADS)
    throw new InputError(`threads must be at most ${MOST_THREADS}.`, "threads");
  return { options, settings };
}

async function* chunksOf(file: File): AsyncGenerator<Uint8Array> {
  const reader = file.stream().getReader();
  try {
    for (let next = await reader.read(); !next.done; next = await reader.read()) yield next.value;
  } catch {
    throw new InputError("The file cannot be read. If it has changed, choose it again.");
  }
}

function readCoefficients({ settings, file }: Job, options: PolynomialOptions): Promise<Polynomial> {
  const source: Source | undefined = file ? { chunks: chunksOf(file), size: file.size } : settings.coefficients;
  if (source === undefined) throw new InputError("Paste the coefficients here, or choose a file.", "coefficients");
  const choice = <T extends string>(name: string, choices: readonly T[]): T | undefined =>
    settings[name] === undefined ? undefined : readChoice(settings[name], name, choices);
  return readPolynomial(source, {
    ...options,
    basis: choice("basis", ["chebyshev", "monomial"]),
    parity: choice("parity", ["even", "odd"]),
    gqsp: choice("gqsp", ["true"]) !== undefined,
    lowestPower: numberOf(settings, "lowestPower"),
  });
}

/** The degree, from the longest list in any form of polynomial. */
function degreeOf(polynomial: Polynomial): number {
  const lengths = Object.values(polynomial).map((list) => (typeof list === "object" ? (list.re ?? list).length : 0));
  return ("parity" in polynomial ? 2 : 1) * Math.max(...lengths) - 1;
}

function titleOf({ target, ...parameters }: Settings, file: File | undefined): string {
  if (!target) return file?.name ?? "the coefficients given";
  const given = Object.entries(parameters).map(([name, text]) => `${flagName(name)} = ${text.trim()}`);
  return [target, ...given].join(", ");
}

/** Unless `confirmed`, a large or slow job is answered with a question. */
export async function solveJob(
  { file, confirmed, ...job }: Job & { confirmed: boolean },
  control: ControlOptions,
): Promise<Solution | { question: string }> {
  const { options, settings } = splitSettings(job.settings);
  const { target, ...parameters } = settings;
  const warnings: string[] = [];
  try {
    let question = confirmed || !target ? undefined : await caution(estimateDegree(target, parameters), options);
    if (question) return { question };
    const polynomial = await (target
      ? buildTarget(target, parameters, control)
      : readCoefficients({ settings, file }, { ...control, onWarning: (warning) => warnings.push(warning) }));
    // An estimate can be far too low.
    question = confirmed ? undefined : await caution(degreeOf(polynomial), options);
    if (question) return { question };

    const scale = target ? undefined : numberOf(settings, "scale");
    const { result, miss } = await bestResult(solveOnKept(polynomial, { ...options, ...control, scale }));
    if (warnings.length > 0) result.warnings = [...warnings, ...(result.warnings ?? [])];
    return { result, miss, polynomial, settings, title: titleOf(settings, file) };
  } catch (error) {
    if (!(error instanceof BackendError)) throw error;
    throw new InputError(`This backend cannot run here: ${error.message}`, "backend");
  }
}

async function bestResult(solving: Promise<Result>): Promise<Pick<Solution, "result" | "miss">> {
  try {
    return { result: await solving };
  } catch (error) {
    if (error instanceof ToleranceError && error.best) return { result: error.best, miss: error.message };
    throw error;
  }
}

async function processorOf({ backend, stats }: Result): Promise<string> {
  if (backend === "reference") return "plain JavaScript";
  if (!stats.gpu) return platform.sharesMemory ? "WebAssembly" : "WebAssembly, one thread";
  const { adapter } = stats.gpu;
  const isSoftware = (await listAdapters()).some(({ name, software }) => name === adapter && software);
  return isSoftware ? `${adapter} (software)` : adapter;
}

function listingOf(result: Result): string {
  let text = "";
  for (const chunk of writeDocument(result, "csv")) {
    text += chunk;
    const lines = text.trimEnd().split("\n");
    if (lines.length > LISTED_LINES) {
      return `${lines.slice(0, LISTED_LINES).join("\n")}\n... cut after ${grouped(LISTED_LINES)} lines: download them all`;
    }
  }
  return text;
}

export async function summarise({ result: whole, title, miss }: Solution): Promise<Summary> {
  const { phases: _, ...result } = whole;
  return { result, title, miss, processor: await processorOf(whole), listing: listingOf(whole) };
}
