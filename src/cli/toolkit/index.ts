// `phasewright MODULE TOOL`: a subcommand for each tool, made from its declaration.
import type { Command } from "commander";
import { InputError } from "../../errors.js";
import { kebabCase } from "../../parameters/names.js";
import { attempt } from "../../toolkit/call.js";
import { MODULES } from "../../toolkit/modules.js";
import { type Tool, toleranceText } from "../../toolkit/tool.js";
import type { BackendOptions } from "../../types.js";
import { addBackendFlags, backendOptions, flagOf, positiveNumber } from "../flags.js";
import { showProgress } from "../terminal.js";
import { addParameterFlags, helpAfter } from "./help.js";
import { filesNamed, gather, type InputFlags } from "./input.js";
import { deliver, openOutputs } from "./output.js";

type Flags = InputFlags & BackendOptions & { output?: string[]; tolerance?: number };

/** Only the module that `args` name is loaded. */
export async function define(program: Command, args: string[]): Promise<void> {
  for (const { name, summary, load } of MODULES) {
    const command = program.command(name).summary(summary).description(`Toolkit: ${summary}.`).helpGroup("Toolkit:");
    if (!args.slice(0, 2).includes(name)) continue;
    for (const tool of (await load()).tools) defineTool(command, tool);
  }
}

function defineTool(module: Command, tool: Tool): void {
  const json = "a JSON object of parameters";
  const command = module
    .command(kebabCase(tool.name))
    .summary(tool.summary)
    .description(tool.description)
    .argument("[file]", `${tool.file ? `${tool.file.description}; or ${json}` : json}; - for stdin`)
    .option(
      "-o, --output <file>",
      "write .json, .csv, .npy or .svg; may be given several times",
      (path, earlier: string[] = []) => [...earlier, path],
    )
    .option(
      "--tolerance <t>",
      `largest error accepted (default: ${tool.binds ? "see below" : toleranceText(tool, (value) => value.toExponential())})`,
      positiveNumber,
    )
    .option("--key <name>", "the array, sheet or column to read, in a file that has several")
    .option("--example", "run the example, changed by any flags that are given")
    .addHelpText("after", () => helpAfter(module.name(), tool))
    .action((file: string | undefined, flags: Flags) => run(module.name(), tool, file, flags));
  addParameterFlags(command, tool);
  if (tool.onEngines) addBackendFlags(command);
}

/** Names such as riseTime are spelled as flags. Those of one word may be plain words too, and stay. */
function inFlags(error: unknown, tool: Tool): unknown {
  if (!(error instanceof InputError)) return error;
  const names = tool.parameters.map(({ name }) => name);
  const message = error.message.replace(/(?<!["/\w.-])[a-z]+[A-Z]\w*(?![\w"/]|\.\w)/g, (word) =>
    names.includes(word) ? flagOf(word) : word === tool.name ? kebabCase(word) : word,
  );
  return new InputError(message, error.parameter);
}

async function run(module: string, tool: Tool, file: string | undefined, flags: Flags): Promise<void> {
  const options = { tolerance: flags.tolerance, onProgress: showProgress, ...backendOptions(flags) };
  const outputs = openOutputs(flags.output ?? [], filesNamed(tool, file, flags));
  try {
    await deliver(module, tool, await attempt(tool, await gather(tool, file, flags), options), outputs);
  } catch (error) {
    throw inFlags(error, tool);
  }
}
