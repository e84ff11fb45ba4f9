// `phasewright plot`: a picture of a result.
import type { Command } from "commander";
import { InputError } from "../../errors.js";
import type { BackendOptions } from "../../types.js";
import { loadNamedAngles, loadPolynomialFor } from "../angles-input.js";
import { addBackendFlags, backendOptions, conventionOption } from "../flags.js";
import { addPolynomialFlags, type PolynomialFlags } from "../input.js";
import { print } from "../output.js";
import { OutputFile } from "../output-file.js";
import { showProgress } from "../terminal.js";

type Flags = PolynomialFlags & BackendOptions & { output: string };

const EXAMPLES = `
Examples:
  phasewright plot result.json -o result.svg
  phasewright plot result.json coefficients.txt -o result.svg
  phasewright plot angles.txt --convention qsppack --target cos --tau 1000 -o angles.svg`;

export async function define(program: Command, args: string[]): Promise<void> {
  const command = program
    .command("plot")
    .summary("draw a result as SVG")
    .description(
      "Draws the angles, their response, its target and the errors. A result that was solved for a --target " +
        "names it, and needs nothing more. For other angles, give the polynomial or --target.",
    )
    .argument("<result>", "a saved result, or a list or table of angles; - for stdin")
    .argument("[file]", "the polynomial's coefficients, as for solve")
    .requiredOption("-o, --output <file>", "the .svg file to write; - for stdout")
    .addOption(conventionOption("--convention", "of the angles, if the file does not say it"))
    .action(run);
  await addPolynomialFlags(addBackendFlags(command), args, "the angles are meant for this multiple of the polynomial");
  command.addHelpText("after", EXAMPLES);
}

async function run(path: string, file: string | undefined, flags: Flags): Promise<void> {
  const options = { ...backendOptions(flags), onProgress: showProgress };
  const output = flags.output === "-" ? undefined : new OutputFile(flags.output, ["svg"]);
  const named = await loadNamedAngles(path, flags.convention, "--convention", flags);
  const { angles, polynomial } = await loadPolynomialFor(named, path, file, flags);
  if (!polynomial && angles.convention === "reduced" && angles.degree === undefined) {
    throw new InputError("A bare list of reduced phases does not tell its degree. Give the polynomial too.");
  }
  const { plotSvg } = await import("../../library/pictures/index.js");
  const svg = [await plotSvg(angles, polynomial, options)];
  await (output ? output.write(svg) : print(svg));
}
