// `phasewright convert`: the same polynomial's angles in another convention, or in another file format.
import type { Command } from "commander";
import { InputError } from "../../errors.js";
import { FILE_FORMATS } from "../../io/phases/write.js";
import { convert } from "../../library/index.js";
import { conventionOf } from "../../qsp/conventions/index.js";
import type { BackendOptions, Convention } from "../../types.js";
import { loadNamedAngles } from "../angles-input.js";
import {
  addBackendFlags,
  backendOptions,
  conventionOption,
  conventionsHelp,
  positiveNumber,
  wholeNumber,
} from "../flags.js";
import { addAnglesKey, type KeyFlags } from "../keys.js";
import { deliverResult, openOutput } from "../output.js";
import { showProgress } from "../terminal.js";

interface Flags extends BackendOptions, KeyFlags {
  convention?: Convention;
  from?: Convention;
  degree?: number;
  tolerance?: number;
  output?: string;
}

const EXAMPLES = `
Examples:
  phasewright convert result.json --convention pennylane-qsvt -o qsvt.npy
  phasewright convert their-angles.txt --from qsppack --convention classiq
  phasewright convert result.json -o circuit.qasm`;

export function define(program: Command): void {
  const command = program
    .command("convert")
    .summary("put angles in another convention or file format")
    .description("Converts angles, and measures again how far the new ones are from the polynomial.")
    .argument("<result>", "a saved result, or a list or table of angles; - for stdin")
    .option("-o, --output <file>", "write .json, .npy, .csv, .txt or .qasm")
    .addOption(conventionOption("--convention", "to convert to (default: the present one)"))
    .addOption(conventionOption("--from", "the present convention, if the file does not say it"))
    .option("--degree <n>", "of a bare list of reduced phases, whose length does not tell it", wholeNumber)
    .option("--tolerance <t>", "largest error accepted (default: the result's own, or else solve's)", positiveNumber)
    .addHelpText("after", () => `${conventionsHelp()}\n${EXAMPLES}`)
    .action(run);
  addBackendFlags(addAnglesKey(command));
}

async function run(path: string, flags: Flags): Promise<void> {
  if (!flags.convention && !flags.output) throw new InputError("Say what to convert to, with --convention or -o.");
  const options = { ...backendOptions(flags), onProgress: showProgress };
  const output = openOutput(flags.output, FILE_FORMATS);
  const read = await loadNamedAngles(path, flags.from, "--from", flags);
  if (flags.degree !== undefined && read.degree !== undefined && flags.degree !== read.degree) {
    throw new InputError(`${path} says that its degree is ${read.degree}.`, "degree");
  }
  const angles = { ...read, degree: read.degree ?? flags.degree, tolerance: flags.tolerance ?? read.tolerance };
  await deliverResult(convert(angles, flags.convention ?? conventionOf(angles), options), output);
}
