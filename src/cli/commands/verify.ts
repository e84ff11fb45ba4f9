// `phasewright verify`: measures anyone's angles against a polynomial.
import type { Command } from "commander";
import { InputError, ToleranceError } from "../../errors.js";
import { verify } from "../../library/index.js";
import type { Verification, VerifyOptions } from "../../types.js";
import { loadAngles, loadPolynomialFor } from "../angles-input.js";
import { addBackendFlags, backendOptions, conventionOption, conventionsHelp, positiveNumber } from "../flags.js";
import { addPolynomialFlags, type PolynomialFlags } from "../input.js";
import { printReport } from "../output.js";
import { formatError, formatLines } from "../summary.js";
import { showProgress } from "../terminal.js";

type Flags = PolynomialFlags & VerifyOptions & { peak?: number };

const EXAMPLES = `
Examples:
  phasewright verify result.json coefficients.txt
  phasewright verify their-angles.npy coefficients.txt --convention pennylane-qsvt --tolerance 1e-8
  phasewright verify result.json --target cos --tau 1000`;

export async function define(program: Command, args: string[]): Promise<void> {
  const command = program
    .command("verify")
    .summary("check angles, from any tool, against a polynomial")
    .description(
      "Measures the largest difference between a polynomial and what the angles produce. " +
        "If that misses the tolerance, it looks for a convention in which the angles do fit.",
    )
    .argument("<result>", "a saved result, or a list or table of angles; - for stdin")
    .argument("[file]", "the polynomial's coefficients, as for solve")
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
  const loaded = await loadPolynomialFor(await loadAngles(path, convention), path, file, flags);
  if (!loaded.polynomial) throw new InputError("Give the polynomial too: a second file, --coefficients or --target.");
  const verification = await verify(loaded.angles, loaded.polynomial, options);
  await printReport(verification, () => summarise(verification));
  if (!verification.ok) throw new ToleranceError(explain(verification));
}

function summarise({ ok, degree, convention, error, tolerance, factor }: Verification): string {
  return formatLines([
    ["verified", ok ? "yes" : "no"],
    ["degree", degree],
    ["convention", convention],
    ["error", formatError(error, tolerance)],
    ["compared with", factor === 1 ? undefined : `${factor} times the polynomial`],
  ]);
}

function explain({ convention, error, tolerance, fits }: Verification): string {
  const miss = `Read as ${convention}, the angles miss the polynomial by ${formatError(error, tolerance)}.`;
  if (!fits) return miss;
  return `${miss} They fit with --convention ${fits.convention}, to ${fits.error.toExponential(1)}.`;
}
