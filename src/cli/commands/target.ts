// `phasewright target`: the polynomial for a named function, without solving it.
import type { Command } from "commander";
import { FILE_FORMATS } from "../../io/phases/write.js";
import { deliver, openOutput } from "../output.js";

const EXAMPLES = `
Examples:
  phasewright target cos --tau 100 --epsilon 1e-10 -o cos.json
  phasewright target random --degree 1000 | phasewright solve -`;

const FORMATS = FILE_FORMATS.filter((format) => format !== "qasm");

export async function define(program: Command, args: string[]): Promise<void> {
  const { addTargetFlags, buildFromFlags } = await import("../target-flags.js");
  const command = program
    .command("target")
    .summary("build the polynomial for a named function")
    .description("Builds a polynomial that approximates a function and is bounded by 1. `solve` reads what it writes.")
    .argument("<name>", "the family of targets")
    .option("-o, --output <file>", "write .json, .npy, .csv or .txt")
    .action(async (name: string, flags: { output?: string }) => {
      const output = openOutput(flags.output, FORMATS);
      await deliver(await buildFromFlags(name, flags), output);
    });
  addTargetFlags(command, args, "target");
  command.addHelpText("after", EXAMPLES);
}
