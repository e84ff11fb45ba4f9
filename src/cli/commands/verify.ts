// `phasewright verify`: measures anyone's angles against a polynomial.
import type { Command } from "commander";
import { InputError, ToleranceError } from "../../errors.js";
import { verify } from "../../library/index.js";
import { LARGEST_ADVISED, roundUp } from "../../qsp/noise.js";
import type { Verification, VerifyOptions } from "../../types.js";
import { loadPolynomialFor } from "../angles-input.js";
import { addBackendFlags, backendOptions, conventionOption, conventionsHelp, positiveNumber } from "../flags.js";
import { addPolynomialFlags, type PolynomialFlags, readAnglesFile } from "../input.js";
import { printReport } from "../output.js";
import { formatError, formatLines } from "../summary.js";
import { printWarning, showProgress } from "../terminal.js";

type Flags = PolynomialFlags & VerifyOptions & { peak?: number };

const EXAMPLES = `
Examples:
  phasewright verify result.json coefficients.txt
  phasewright verify their-angles.npy coefficients.txt --convention pennylane-qsvt --tolerance 1e-8
  phasewright verify their-angles.npy --target inverse --kappa 100 --epsilon 1e-6
  phasewright verify result-of-a-target.json`;

export async function define(program: Command, args: string[]): Promise<void> {
  const command = program
    .command("verify")
    .summary("check angles, from any tool, against a polynomial")
    .description(
      "Measures the largest difference between a polynomial and what the angles produce. " +
        "If that misses the tolerance, it looks for a convention or a factor with which the angles do fit.",
    )
    .argument("<result>", "a saved result, or a list or table of angles; - for stdin")
    .argument("[file]", "the polynomial's coefficients, as for solve; a result that records its target needs none")
    .addOption(conventionOption("--convention", "of the angles (default: what the file says, or else wx-im)"))
    .option("--tolerance <t>", "largest error accepted (default: the result's own, or else solve's)", positiveNumber)
    .addHelpText("after", conventionsHelp)
    .action(run);
  await addPolynomialFlags(addBackendFlags(command), args, "the angles are meant for this multiple of the polynomial");
  command.addHelpText("after", EXAMPLES);
}

async function run(path: string, file: string | undefined, flags: Flags): Promise<void> {
  const { convention, tolerance, target, peak } = flags;
  // A scale that the user names is the only one tried. A target is built with it.
  const scale = target === undefined ? flags.scale : (flags.scale ?? peak) && 1;
  const options = { convention, tolerance, scale, ...backendOptions(flags), onProgress: showProgress };
  const loaded = await loadPolynomialFor(await readAnglesFile(path, convention, flags), path, file, flags);
  if (!loaded.polynomial) throw new InputError("Give the polynomial too: a second file, --coefficients or --target.");
  const verification = await verify(loaded.angles, loaded.polynomial, options);
  verification.warnings?.forEach(printWarning);
  await printReport(verification, () => summarise(verification));
  if (!verification.ok) throw new ToleranceError(explain(verification));
}

function summarise(verification: Verification): string {
  const { ok, degree, convention, error, tolerance, factor, approximationError, meetsEpsilon } = verification;
  const verdict = meetsEpsilon === undefined ? "" : `, which ${meetsEpsilon ? "meets" : "misses"} epsilon`;
  return formatLines([
    ["verified", ok ? "yes" : "no"],
    ["degree", degree],
    ["convention", convention],
    ["error", formatError(error, tolerance)],
    ["compared with", factor === 1 ? undefined : `${factor} times the polynomial`],
    ["approximation", approximationError?.toExponential(1).concat(" from the function", verdict)],
  ]);
}

const toleranceOver = (error: number): string => `--tolerance ${roundUp(1.05 * error).toExponential()}`;

function describeFit({ convention, tolerance }: Verification, fits: NonNullable<Verification["fits"]>): string {
  const { error, factor, phase, approximationError } = fits;
  const multiple = factor === undefined ? "" : `${factor}${phase === undefined ? "" : ` exp(${phase}i)`} times `;
  const reading = fits.convention === convention ? "" : ` with --convention ${fits.convention}`;
  if (approximationError !== undefined) {
    const scaled = multiple && `${multiple}the scale of `;
    return `They fit ${scaled}the function on its domain${reading}, to ${approximationError.toExponential(1)}.`;
  }
  const needs = error > tolerance ? ` (${toleranceOver(error)})` : "";
  return `They fit${multiple && ` ${multiple}the polynomial`}${reading}, to ${error.toExponential(1)}${needs}.`;
}

function explain(verification: Verification): string {
  const { convention, error, tolerance, fits, approximationError, meetsEpsilon } = verification;
  const said = [`Read as ${convention}, the angles miss the polynomial by ${formatError(error, tolerance)}.`];
  if (approximationError !== undefined && (meetsEpsilon || !fits)) {
    const verdict = meetsEpsilon ? ", which meets epsilon: they are right for it, by another polynomial" : "";
    said.push(`On its domain they are ${approximationError.toExponential(1)} from the function${verdict}.`);
  }
  if (fits) said.push(describeFit(verification, fits));
  else if (error <= 10 * LARGEST_ADVISED)
    said.push(`If they have few digits, ${toleranceOver(error)} allows for that.`);
  return said.join(" ");
}
