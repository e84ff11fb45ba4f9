// From the form's text to a solution, which stays in the worker, and a summary of it for the page.
import { platform } from "#platform";
import { listAdapters } from "../../engine/gpu/index.js";
import { BackendError, InputError, ToleranceError } from "../../errors.js";
import { writeDocument } from "../../io/phases/write.js";
import { requireSuitable } from "../../qsp/conventions/index.js";
import { buildTarget, estimateDegree, isLaurent } from "../../targets/index.js";
import type { Polynomial, Progress, Result, SolveOptions } from "../../types.js";
import { grouped } from "../format.js";
import { flagName, type Job, type Settings } from "../settings.js";
import { caution } from "./caution.js";
import { numberOf } from "./given.js";
import { readCoefficients, splitSettings } from "./input.js";
import { frameworksFor } from "./snippets.js";
import { solveOnKept } from "./solver.js";

export interface Solution {
  result: Result;
  polynomial: Polynomial;
  /** The time before the solve, and whether it went to building a target or to reading coefficients. */
  preparation: { name: "build" | "reading"; seconds: number };
  /** What was solved, in a few words. It may hold the visitor's text. */
  title: string;
  /** Why the tolerance was missed. `result` is then the best attempt. */
  miss?: string;
  /** The target warns that its fit is poor, or that its error may be understated. */
  isFitDoubtful: boolean;
  /** The angles were rounded with no tolerance to meet, so their error may be of any size. */
  isUnbound: boolean;
}

export interface Summary extends Omit<Solution, "result" | "polynomial"> {
  result: Omit<Result, "phases">;
  /** The packages for which there is code to copy. */
  frameworks: string[];
  /** The adapter, or what ran on the CPU. */
  processor: string;
  /** The first angles, as CSV. */
  listing: string;
}

/** Progress, with what is known of the job so far. */
export interface JobProgress extends Progress {
  /** The degree of the angles to come: an estimate, until the polynomial is there. */
  degree?: number;
  warnings?: string[];
}

const LISTED_LINES = 1000;

/** The degree, from the longest list in any form of polynomial. */
function degreeOf(polynomial: Polynomial): number {
  const lists = Object.values(polynomial).map((field) => field?.re ?? field);
  const length = Math.max(...lists.map((list) => (list instanceof Float64Array ? list.length : 0)));
  return ("parity" in polynomial ? 2 : 1) * length - 1;
}

/** Refuses a convention of the wrong kind too, before the time that a build takes. */
function expectedDegree(target: string, parameters: Settings, { convention }: SolveOptions): number {
  const degree = estimateDegree(target, parameters);
  const kind = isLaurent(target, parameters) ? "gqsp" : "qsp";
  if (convention) requireSuitable(convention, kind, Math.max(1, degree));
  // A Laurent target runs from minus its degree to its degree.
  return kind === "gqsp" ? 2 * degree : degree;
}

function titleOf({ target, ...parameters }: Settings, file: File | undefined): string {
  if (!target) return file?.name ?? "the coefficients given";
  const given = Object.entries(parameters).map(([name, text]) => `${flagName(name)} = ${text.trim()}`);
  return [target, ...given].join(", ");
}

/** Unless `confirmed`, a large or slow job is answered with a question. */
export async function solveJob(
  { file, confirmed, ...job }: Job & { confirmed: boolean },
  notify: (progress: JobProgress) => void,
): Promise<Solution | { question: string }> {
  const { options, settings } = splitSettings(job.settings);
  const { target, ...parameters } = settings;
  const warnings: string[] = [];
  let progress: JobProgress = { stage: "starting", fraction: 0, warnings };
  const onProgress = (news: Partial<JobProgress>): void => {
    progress = { ...progress, ...news };
    notify(progress);
  };
  let isFitDoubtful = false;
  const onWarning = (warning: string): void => {
    // What a target says before its work begins is about its cost.
    isFitDoubtful ||= Boolean(target) && progress.stage !== "starting";
    warnings.push(warning);
    onProgress({});
  };
  /** Shows the degree, and gives the question that it calls for, if any. */
  const announce = async (degree: number): Promise<string | undefined> => {
    onProgress({ degree });
    return confirmed ? undefined : caution(degree, options);
  };
  try {
    const started = performance.now();
    let question = target && (await announce(expectedDegree(target, parameters, options)));
    if (question) return { question };
    const polynomial = await (target
      ? buildTarget(target, parameters, { onProgress, onWarning })
      : readCoefficients({ settings, file }, { onProgress, onWarning }));
    const preparation = { name: target ? "build" : "reading", seconds: (performance.now() - started) / 1000 } as const;
    // An estimate can be far too low.
    question = await announce(degreeOf(polynomial));
    if (question) return { question };

    const scale = target ? undefined : numberOf(settings, "scale");
    const { result, miss } = await bestResult(solveOnKept(polynomial, { ...options, onProgress, scale }));
    if (warnings.length > 0) result.warnings = [...new Set([...warnings, ...(result.warnings ?? [])])];
    const isUnbound = options.bits !== undefined && options.tolerance === undefined;
    return { result, miss, polynomial, preparation, isFitDoubtful, isUnbound, title: titleOf(settings, file) };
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

export async function summarise({ result: whole, polynomial: _polynomial, ...rest }: Solution): Promise<Summary> {
  const { phases: _, ...result } = whole;
  const processor = await processorOf(whole);
  return { ...rest, result, frameworks: frameworksFor(whole), processor, listing: listingOf(whole) };
}
