// Flags and help for the families of targets, made from their table.
import { type Command, Option } from "commander";
import { InputError } from "../errors.js";
import { MAX_DEGREE } from "../limits.js";
import { findConvention } from "../qsp/conventions/table.js";
import { requireMemory } from "../qsp/memory.js";
import {
  buildTarget,
  estimateDegree,
  FAMILIES,
  type Family,
  type Parameter,
  type TrueFunction,
  trueFunction,
} from "../targets/index.js";
import type { BackendOptions, Convention, Target } from "../types.js";
import { flagOf, helpTable } from "./flags.js";
import { showProgress } from "./terminal.js";

const PARAMETERS = new Map(FAMILIES.flatMap((family) => family.parameters).map((each) => [each.name, each]));

function optionFor({ name, kind, description, required, choices, default: fallback }: Parameter): Option {
  const notes = [required && "required", choices?.join(" or "), fallback !== undefined && `default: ${fallback}`];
  const note = notes.filter(Boolean).join("; ");
  const value = kind === "integer" ? "n" : kind;
  return new Option(`${flagOf(name)} <${value}>`, note ? `${description} (${note})` : description);
}

function exampleOf({ name, parameters }: Family): string {
  const flags = parameters
    .filter((parameter) => parameter.required)
    .map(({ name, example }) => `${flagOf(name)} ${JSON.stringify(example)}`);
  return [name, ...flags].join(" ");
}

/**
 * Every family's flags are taken, so that a stray one is refused by the family, which can say what it takes.
 * Help shows those of the family named in `args`, or else the list of families. `usage` is what precedes that name.
 */
export function addTargetFlags(command: Command, args: string[], usage: string): void {
  const chosen = FAMILIES.find(({ name }) => args.includes(name) || args.includes(`--target=${name}`));
  const declared = (name: string): Option | undefined => command.options.find((each) => each.attributeName() === name);
  for (const parameter of chosen?.parameters ?? []) {
    const option = optionFor(parameter);
    // The subcommand's own --scale and --parity take on the family's meaning and default.
    const shared = declared(parameter.name);
    if (shared) shared.description = option.description;
    else command.addOption(option);
    (shared ?? option).helpGroup(`Parameters of ${chosen?.name}:`);
  }
  for (const parameter of PARAMETERS.values()) {
    if (!declared(parameter.name)) command.addOption(optionFor(parameter).hideHelp());
  }
  command.addHelpText("after", () =>
    chosen
      ? `\n${chosen.name}: ${chosen.summary}\n  ${chosen.formula}\n  phasewright ${usage} ${exampleOf(chosen)}`
      : helpTable(
          `Targets (for the parameters of one: phasewright ${usage} NAME --help):`,
          FAMILIES.map(({ name, summary }) => [name, summary]),
        ),
  );
}

/** The flags that are some family's parameters, under their library names. */
export function targetParameters(flags: object): Record<string, unknown> {
  return Object.fromEntries(Object.entries(flags).filter(([name]) => PARAMETERS.has(name)));
}

/** Refuses a target that can have no such angles, before the time that building it takes. */
export function checkSolvable(name: string, flags: { convention?: Convention }): void {
  const family = FAMILIES.find((each) => each.name === name);
  if (!family) return;
  const { convention } = flags;
  if (convention && (findConvention(convention).kind === "gqsp") !== Boolean(family.laurent)) {
    const [is, needs] = family.laurent ? ["real QSP", "GQSP"] : ["GQSP", "real QSP"];
    throw new InputError(
      `${convention} is a convention for ${is}, and the target ${name} needs ${needs}.`,
      "convention",
    );
  }
  const degree = family.laurent ? 2 * estimateDegree(name, targetParameters(flags)) : 0;
  if (degree > MAX_DEGREE) {
    throw new InputError(
      `This ${name} needs a GQSP sequence of degree about ${degree.toPrecision(3)}, above the limit of ${MAX_DEGREE}. ` +
        "The targets cos and sin need half that.",
    );
  }
}

/** Families whose degree follows from a formula. A fit can end far below its estimate, so that proves nothing. */
const PREDICTABLE = ["cos", "sin", "exp", "inverse", "eigenstate-filter", "fixed-point"];
/** Even their estimates may be a little high. The solver checks the true degree. */
const SURE_SHARE = 0.99;

/** Refuses a target that is sure to be too large to solve in the memory at hand, before it is built. */
export function checkMemory(name: string, flags: BackendOptions & { degree?: unknown }): void {
  if (flags.degree === undefined && !PREDICTABLE.includes(name)) return;
  const degree = Math.floor(SURE_SHARE * estimateDegree(name, targetParameters(flags)));
  const isLaurent = FAMILIES.find((each) => each.name === name)?.laurent;
  requireMemory(isLaurent ? { kind: "gqsp", degree: 2 * degree } : { kind: "qsp", degree }, flags.backend);
}

export function buildFromFlags(name: string, flags: object): Promise<Target> {
  return buildTarget(name, targetParameters(flags), { onProgress: showProgress });
}

export function functionFromFlags(name: string, flags: object): TrueFunction | undefined {
  return trueFunction(name, targetParameters(flags));
}
