// Where a subcommand's polynomial and angles come from: a file, stdin, --coefficients or --target.
import { closeSync, openSync, readSync, statSync } from "node:fs";
import { type Command, Option } from "commander";
import { InputError } from "../errors.js";
import type { Source } from "../io/bytes.js";
import { MAX_FILE_BYTES, type SizeLimit } from "../io/limits.js";
import { anglesLimit, readAngles } from "../io/phases/read-angles.js";
import { type PolynomialOptions, polynomialLimit, readPolynomial } from "../io/phases/read-polynomial.js";
import type { Angles, BackendOptions, Convention, Polynomial } from "../types.js";
import { fileError } from "./file-error.js";
import { integer, positiveNumber, refuseFlags } from "./flags.js";
import { addAnglesKey, KEY_HELP, type KeyFlags } from "./keys.js";
import { refuseLongList } from "./long-list.js";
import { whileBlocking } from "./signals.js";
import { printWarning, showProgress } from "./terminal.js";

export interface PolynomialFlags
  extends Pick<PolynomialOptions, "basis" | "parity" | "gqsp" | "lowestPower">,
    KeyFlags {
  coefficients?: string;
  target?: string;
  scale?: number;
  convention?: Convention;
}

export const READ_OPTIONS = { onProgress: showProgress, onWarning: printWarning };

/** The targets are slow to load, so they wait until the arguments name one, ask for help, or are not understood. */
let targetFlags: typeof import("./target-flags.js") | undefined;

/** Call it after adding the subcommand's other flags. */
export async function addPolynomialFlags(command: Command, args: string[], scaleHelp: string): Promise<void> {
  command
    .optionsGroup("The polynomial:")
    .option("--coefficients <list>", 'the coefficients themselves, in place of a file: "0, 0.5, 0, 0.3"')
    .addOption(new Option("--basis <name>", "default: chebyshev").choices(["chebyshev", "monomial"]))
    .addOption(
      new Option("--parity <name>", "the list has only the coefficients of this parity").choices(["even", "odd"]),
    )
    .option("--gqsp", "the list has complex coefficients of powers of z, for generalised QSP")
    .option("--lowest-power <n>", "with --gqsp, the power of the first coefficient (default: 0)", integer)
    .option("--key <name>", KEY_HELP)
    .option("--target <name>", "build the polynomial for a named function, in place of a file")
    .option("--scale <s>", scaleHelp, positiveNumber);
  // A subcommand that requires an argument reads angles too.
  if (command.registeredArguments[0].required) addAnglesKey(command);
  const isOwn = (flag: string): boolean => command.options.some(({ long, short }) => flag === long || flag === short);
  const flags = args.filter((arg) => /^--?[a-z]/.test(arg)).map((arg) => arg.split("=")[0]);
  if (args[0] === "help" || flags.includes("--target") || !flags.every(isOwn)) {
    targetFlags = await import("./target-flags.js");
    const required = command.registeredArguments
      .filter((each) => each.required)
      .map((each) => each.name().toUpperCase());
    const named = flags.includes("--expr") && !flags.includes("--target") ? [...args, "--target=function"] : args;
    targetFlags.addTargetFlags(command, named, [command.name(), ...required, "--target"].join(" "));
    command.hook("preAction", implyTarget);
  }
}

/** A formula alone means `--target function`. */
function implyTarget(command: Command): void {
  const { expr, target, coefficients } = command.opts();
  if (expr === undefined || target !== undefined) return;
  if (coefficients !== undefined || command.processedArgs.at(-1) !== undefined) {
    throw new InputError("Give only one of a file, --coefficients and --expr.");
  }
  command.setOptionValue("target", "function");
}

/** `--scale` and `--parity` serve files too. */
export function refuseTargetFlags(flags: PolynomialFlags): void {
  refuseFlags({ ...targetFlags?.targetParameters(flags), scale: undefined, parity: undefined }, "without --target");
}

/**
 * The polynomial that `file` and the flags describe. With `--target`, `--scale` is already in it. A target `toSolve`
 * is built only if there may be memory enough for that.
 */
export async function loadPolynomial(
  file: string | undefined,
  flags: PolynomialFlags & BackendOptions,
  { toSolve = false } = {},
): Promise<Polynomial> {
  const { coefficients, target, basis, parity, gqsp, lowestPower, key } = flags;
  if ([file, coefficients, target].filter((source) => source !== undefined).length > 1) {
    throw new InputError("Give only one of a file, --coefficients and --target.");
  }
  if (targetFlags && target !== undefined) {
    refuseFlags({ key }, "with --target, which reads no file");
    refuseFlags({ basis, lowestPower }, "with --target, which settles that itself");
    targetFlags.checkSolvable(target, flags);
    if (toSolve) targetFlags.checkMemory(target, flags);
    return targetFlags.buildFromFlags(target, flags);
  }
  refuseTargetFlags(flags);
  const read = (source: Source): Promise<Polynomial> =>
    readPolynomial(source, { basis, parity, gqsp, lowestPower, key, ...READ_OPTIONS });
  if (coefficients !== undefined) return naming("--coefficients", read(coefficients));
  if (file === undefined && process.stdin.isTTY) {
    throw new InputError("Give a file of coefficients, --coefficients or --target. Add --help for usage.");
  }
  return readFile(file ?? "-", polynomialLimit(flags), read);
}

/** `convention` says how to read a table. The angles name a convention only if their file does. */
export async function readAnglesFile(
  path: string,
  convention: Convention | undefined,
  flags: KeyFlags,
): Promise<Angles> {
  const read = (source: Source): Promise<Angles> =>
    readAngles(source, { convention, key: flags.anglesKey, ...READ_OPTIONS });
  try {
    return await readFile(path, anglesLimit(convention), read);
  } catch (error) {
    if (!(error instanceof InputError)) throw error;
    if (error.parameter === "convention" && error.message.includes("Name their convention")) {
      throw new InputError(error.message, flags.sourceOption);
    }
    if (flags.anglesKeyFlag !== "--angles-key") throw error;
    const parameter = error.parameter === "key" ? "anglesKey" : error.parameter;
    throw new InputError(error.message.replace("with --key", "with --angles-key"), parameter);
  }
}

/** Gives the file at `path`, or stdin for `-`, to a reader. A plain list past `limit` is refused before that. */
export async function readFile<T>(
  path: string,
  limit: SizeLimit | undefined,
  read: (source: Source) => Promise<T>,
): Promise<T> {
  try {
    if (path === "-") return await naming("stdin", read({ chunks: process.stdin }));
    const stats = statSync(path);
    const reading = async (): Promise<T> => {
      // A file too large to read is not worth counting.
      if (limit && stats.size <= MAX_FILE_BYTES) await refuseLongList(chunksOf(path), stats.size, limit.degree);
      return read({ chunks: chunksOf(path), size: stats.size || undefined });
    };
    return await naming(path, stats.isFile() ? reading() : whileBlocking(reading));
  } catch (error) {
    throw fileError(`Cannot read ${path === "-" ? "stdin" : path}`, error);
  }
}

function* chunksOf(path: string): Generator<Uint8Array> {
  const descriptor = openSync(path, "r");
  try {
    const buffer = new Uint8Array(1 << 18);
    for (let count = readSync(descriptor, buffer); count > 0; count = readSync(descriptor, buffer)) {
      yield buffer.subarray(0, count);
    }
  } finally {
    closeSync(descriptor);
  }
}

/** Says which input a reader's error is about. */
async function naming<T>(name: string, reading: Promise<T>): Promise<T> {
  try {
    return await reading;
  } catch (error) {
    throw error instanceof InputError ? new InputError(`${name}: ${error.message}`, error.parameter) : error;
  }
}
