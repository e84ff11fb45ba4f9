// Flags that several subcommands share.
import { type Command, InvalidArgumentError, Option } from "commander";
import { InputError } from "../errors.js";
import { kebabCase } from "../parameters/names.js";
import { CONVENTIONS, findConvention } from "../qsp/conventions/table.js";
import { BACKENDS, type BackendOptions, type Convention } from "../types.js";

/** `hostBelow` is `--host-below`. */
export const flagOf = (parameter: string): string => `--${kebabCase(parameter)}`;

function numberParser(rule: string, holds: (value: number) => boolean): (text: string) => number {
  return (text) => {
    const value = text.trim() === "" ? Number.NaN : Number(text.replaceAll("\u2212", "-"));
    if (!Number.isFinite(value) || !holds(value)) throw new InvalidArgumentError(`It must be ${rule}.`);
    return value;
  };
}

export const positiveNumber = numberParser("a number above 0", (value) => value > 0);
export const integer = numberParser("a whole number", Number.isSafeInteger);
export const wholeNumber = numberParser("a whole number, 0 or more", (n) => Number.isSafeInteger(n) && n >= 0);
export const countingNumber = numberParser("a whole number, 1 or more", (n) => Number.isSafeInteger(n) && n >= 1);

export function conventionOption(flag: string, description: string): Option {
  return new Option(`${flag} <name>`, description).argParser((name): Convention => {
    try {
      findConvention(name);
    } catch (error) {
      throw new InvalidArgumentError((error as Error).message);
    }
    return name as Convention;
  });
}

/** Two aligned columns under a heading, for help texts. */
export function helpTable(heading: string, rows: [name: string, text: string][]): string {
  const width = Math.max(...rows.map(([name]) => name.length));
  return `\n${heading}\n${rows.map(([name, text]) => `  ${name.padEnd(width)}  ${text}`).join("\n")}`;
}

export function conventionsHelp(): string {
  return helpTable(
    "Conventions:",
    CONVENTIONS.map(({ name, aliases, description }) => [[name, ...aliases].join(", "), description]),
  );
}

export function addBackendFlags(command: Command): Command {
  return command
    .optionsGroup("Where it runs:")
    .addOption(new Option("--backend <name>", "default: auto").choices(BACKENDS))
    .option("--adapter <name>", "the GPU to use, by part of the name that `devices` lists")
    .option("--host-below <n>", "on hybrid, subtrees shorter than this run on the host (default: 16384)", wholeNumber)
    .option("--threads <n>", "host threads (default: one for each core, up to 8)", countingNumber)
    .optionsGroup("Options:");
}

export function backendOptions({ backend, adapter, hostBelow, threads }: BackendOptions): BackendOptions {
  if (backend === "cpu" || backend === "reference") refuseFlags({ adapter, hostBelow }, `with --backend ${backend}`);
  if (backend === "gpu") refuseFlags({ hostBelow }, "with --backend gpu");
  return { backend, adapter, hostBelow, threads };
}

/** Refuses whichever of `flags` was given: ignoring it would leave the user believing that it took effect. */
export function refuseFlags(flags: Record<string, unknown>, circumstance: string): void {
  const given = Object.keys(flags).find((name) => flags[name] !== undefined);
  if (given) throw new InputError(`${flagOf(given)} does not apply ${circumstance}.`, given);
}
