// The Python client's `load` and `save`, on the command's readers and writers.
import { createReadStream, statSync } from "node:fs";
import { Control } from "../../control.js";
import { InputError } from "../../errors.js";
import type { Source } from "../../io/bytes.js";
import { type AnglesOptions, readAngles } from "../../io/phases/read-angles.js";
import { type PolynomialOptions, readPolynomial } from "../../io/phases/read-polynomial.js";
import { FILE_FORMATS, writeDocument } from "../../io/phases/write.js";
import type { Solver } from "../../library/index.js";
import { conventionOf, findConvention, stepsToCanonical, withPauses } from "../../qsp/conventions/index.js";
import type { Angles, ControlOptions, Convention, Polynomial, Result, Target } from "../../types.js";
import { fileError } from "../file-error.js";
import { OutputFile } from "../output-file.js";

export type LoadOptions = PolynomialOptions & AnglesOptions & { degree?: number };

/** What a file holds, and what its reader had to say. */
type Loaded = { angles?: Angles; polynomial?: Polynomial; warnings: string[] };

/** Tries one reader on the file. */
async function attempt<T>(
  path: string,
  read: (source: Source, onWarning: (message: string) => void) => Promise<T>,
): Promise<{ value: T; warnings: string[] } | InputError> {
  const stats = statSync(path);
  if (!stats.isFile()) return new InputError(stats.isDirectory() ? "It is a folder." : "It is not a regular file.");
  const chunks = createReadStream(path);
  const warnings: string[] = [];
  try {
    // A reader that refuses at once never listens to the stream.
    chunks.on("error", () => {});
    return { value: await read({ chunks, size: stats.size }, (message) => warnings.push(message)), warnings };
  } catch (error) {
    if (error instanceof InputError) return error;
    throw error;
  } finally {
    chunks.destroy();
  }
}

/** The angles, under the convention, degree and lowest power that the caller names, unless the file contradicts them. */
function named(
  angles: Angles & { lowestPower?: number },
  { convention, degree, lowestPower }: LoadOptions,
): typeof angles {
  const stated = angles.convention;
  const family = (name: Convention): Convention => (name === "pennylane-gqsp" ? "qualtran" : findConvention(name).name);
  if (convention && stated && family(convention) !== family(stated)) {
    throw new InputError(`The file says that its angles are ${stated}, not ${convention}.`, "convention");
  }
  if (degree !== undefined && angles.degree !== undefined && degree !== angles.degree) {
    throw new InputError(`The file says that its degree is ${angles.degree}.`, "degree");
  }
  const settled = { ...angles, convention: convention ?? stated, degree: degree ?? angles.degree };
  if (lowestPower === undefined) return settled;
  if (findConvention(conventionOf(settled)).kind !== "gqsp") {
    throw new InputError(`A lowest power applies to GQSP, and these angles are ${settled.convention}.`, "lowestPower");
  }
  // A result leaves out a lowest power of 0.
  const own = angles.lowestPower ?? ("format" in angles ? 0 : lowestPower);
  if (own !== lowestPower) throw new InputError(`The file says that its lowest power is ${own}.`, "lowestPower");
  return { ...settled, lowestPower };
}

/** Angles come first, since a short table of named angles could pass for coefficients. */
async function identify(path: string, options: LoadOptions): Promise<Loaded> {
  const { convention, degree, basis, parity, gqsp, lowestPower, ...shared } = options;
  const form = { basis, parity, gqsp, lowestPower };
  const angles = [basis, parity, gqsp].some((value) => value !== undefined)
    ? undefined
    : await attempt(path, (source, onWarning) => readAngles(source, { ...shared, convention, onWarning }));
  if (angles instanceof InputError) {
    if (convention) throw angles;
  } else if (angles && (convention || angles.value.convention)) {
    return { angles: named(angles.value, options), warnings: angles.warnings };
  }
  if (degree !== undefined) throw new InputError("A degree applies to angles. Name their convention too.", "degree");

  const read = await attempt(path, (source, onWarning) => readPolynomial(source, { ...shared, ...form, onWarning }));
  if (!(read instanceof InputError)) return { polynomial: read.value, warnings: read.warnings };
  if (!angles) throw read;
  const holdsAngles = read.message.includes("holds angles");
  if (angles instanceof InputError) throw holdsAngles || angles.parameter === "convention" ? angles : read;
  if (holdsAngles) {
    throw new InputError("The file does not say which convention its angles are in. Give --convention.", "convention");
  }
  const advice = "If the numbers are angles, give --convention. If they are a polynomial for GQSP, give --gqsp.";
  throw new InputError(`${read.message} ${advice}`, read.parameter);
}

export async function load(path: string, options: LoadOptions): Promise<Loaded> {
  try {
    return await identify(path, options);
  } catch (error) {
    if (error instanceof InputError) throw new InputError(`${path}: ${error.message}`, error.parameter);
    throw fileError(`Cannot read ${path}`, error);
  }
}

/** Angles that are no result become one, as in the command's `convert`. */
async function asResult(angles: Angles | Result, solver: Solver, options: ControlOptions): Promise<Result> {
  if (!("format" in angles)) return solver.convert(angles, conventionOf(angles), options);
  // A result may have been edited, and the writers trust its lengths and numbers.
  await withPauses(stepsToCanonical(angles), new Control(options));
  return angles;
}

export async function save(
  path: string,
  subject: Angles | Target,
  polynomial: Polynomial | undefined,
  solver: Solver,
  options: ControlOptions,
): Promise<void> {
  const file = new OutputFile(path, [...FILE_FORMATS, "svg"]);
  const { format } = file;
  if (format === "svg") {
    const { picture } = await import("./picture.js");
    return file.write([await picture(subject, polynomial, options)]);
  }
  if (polynomial) throw new InputError("Only a plot, saved as .svg, takes a polynomial.", "polynomial");
  return file.write(writeDocument("phases" in subject ? await asResult(subject, solver, options) : subject, format));
}
