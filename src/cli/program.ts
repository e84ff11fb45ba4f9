// The `phasewright` command: finds the subcommand, runs it, and turns its outcome into an exit status.
import { Command, CommanderError } from "commander";
import { addressesAreScarce, memoryError } from "../engine/address-limit.js";
import { BackendError, InputError, ToleranceError } from "../errors.js";
import * as convert from "./commands/convert.js";
import * as devices from "./commands/devices.js";
import * as plot from "./commands/plot.js";
import * as solve from "./commands/solve.js";
import * as target from "./commands/target.js";
import * as verify from "./commands/verify.js";
import { flagOf } from "./flags.js";
import { exitOnInterrupt } from "./signals.js";
import { printError } from "./terminal.js";

/** The package's version, filled in by the build. */
declare const VERSION: string;

/** Adds one subcommand, whose action settles only when its work is over. `args` are all the command's arguments. */
type Define = (program: Command, args: string[]) => void | Promise<void>;

/** The small subcommands are bundled with this file, since every further chunk slows start-up. Others load on demand. */
const COMMANDS: Record<string, () => Promise<{ define: Define }>> = {
  solve: async () => solve,
  target: async () => target,
  verify: async () => verify,
  convert: async () => convert,
  plot: async () => plot,
  devices: async () => devices,
  serve: () => import("./commands/serve.js"),
  bench: () => import("./commands/bench.js"),
};

const EPILOGUE = `
Examples:
  phasewright solve --coefficients "0, 0.5, 0, 0.3"
  phasewright solve --target cos --tau 1000 --convention pennylane-qsvt -o phases.npy
  phasewright solve --help

Exit status: 0 verified, 2 bad input, 3 tolerance missed, 4 backend unavailable.`;

/** How long a handle left open, such as a GPU driver's, may delay the exit. */
const LINGER_MILLISECONDS = 200;

const program = new Command("phasewright")
  .description("Verified phase factors for quantum signal processing.")
  .version(VERSION)
  .addHelpText("after", EPILOGUE)
  .showHelpAfterError("(add --help for usage)")
  .enablePositionalOptions()
  .exitOverride();

async function run(args: string[]): Promise<void> {
  const isCore = Object.hasOwn(COMMANDS, args[0]);
  for (const name of isCore ? [args[0]] : Object.keys(COMMANDS)) await (await COMMANDS[name]()).define(program, args);
  if (!isCore) await (await import("./toolkit/index.js")).define(program, args);
  await program.parseAsync(args, { from: "user" });
}

/** Reports a failure, and returns its exit status. */
function report(error: unknown): number {
  if (error instanceof CommanderError) return error.exitCode === 0 ? 0 : 2;
  if (error instanceof InputError) {
    const flag = flagOf(error.parameter ?? "");
    const isFlag = program.commands
      .flatMap((command) => [command, ...command.commands])
      .some(({ options }) => options.some(({ long }) => long === flag));
    const { message, parameter } = error;
    if (!isFlag || message.includes(flag)) printError(message);
    else if (message.startsWith(`${parameter} `)) printError(message.replace(`${parameter}`, flag));
    else printError(`${flag}: ${message}`);
    return 2;
  }
  if (error instanceof ToleranceError || error instanceof BackendError) {
    printError(error.message);
    return error instanceof ToleranceError ? 3 : 4;
  }
  printError(`This is a bug in phasewright ${VERSION}.\n${error instanceof Error ? error.stack : error}`);
  return 1;
}

export async function main(): Promise<void> {
  if (addressesAreScarce()) await (await import("./restart.js")).restartWithoutGuardPages();
  exitOnInterrupt();
  // A reader that closes its pipe has what it wants. Other failures of stdout reach the write that met them.
  process.stdout.on("error", () => {});
  process.exitCode = await run(process.argv.slice(2)).then(
    () => 0,
    (error) => report(memoryError(error)),
  );
  process.stdout.write("", () => setTimeout(process.exit, LINGER_MILLISECONDS).unref());
}
