// Flags and help for the families of targets, made from their table.
import { type Command, Option } from "commander";
import { InputError } from "../errors.js";
import { MAX_DEGREE } from "../limits.js";
import { constantOf } from "../parameters/formula/parse.js";
import { roughly } from "../parameters/wording.js";
import { findConvention } from "../qsp/conventions/table.js";
import { requireMemory } from "../qsp/memory.js";
import { buildTarget, estimateDegree, FAMILIES, type Family, isLaurent, type Parameter } from "../targets/index.js";
import type { BackendOptions, Convention, Target } from "../types.js";
import { flagOf, helpTable } from "./flags.js";
import { printWarning, showProgress } from "./terminal.js";

const PARAMETERS = new Map(FAMILIES.flatMap((family) => family.parameters).map((each) => [each.name, each]));

function optionFor({ name, kind, description, required, unless, choices, default: fallback }: Parameter): Option {
  const need = unless ? `required, unless ${unless.map(flagOf).join(" and ")} are given` : "required";
  const notes = [required && need, choices?.join(" or "), fallback !== undefined && `default: ${fallback}`];
  const note = notes.filter(Boolean).join("; ");
  const value = kind === "boolean" ? "" : ` <${kind === "integer" ? "n" : kind}>`;
  return new Option(flagOf(name) + value, note ? `${description} (${note})` : description);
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
    // The subcommand's own --scale, --parity and --gqsp take on the family's meaning and default.
    const shared = declared(parameter.name);
    if (shared) shared.description = option.description;
    else command.addOption(option);
    (shared ?? option).helpGroup(`Parameters of ${chosen?.name}:`);
  }
  const scale = declared("scale");
  const parseScale = scale?.parseArg;
  // Like every other number of a family, the subcommand's own may be a formula such as 1/pi.
  if (parseScale) scale.argParser((text, previous) => parseScale(String(constantOf(text)), previous));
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

/** The parameters for one family. --gqsp says nothing new of a family that is always for GQSP. */
function parametersFor(name: string, flags: object): Record<string, unknown> {
  const { gqsp, ...others } = targetParameters(flags);
  const family = FAMILIES.find((each) => each.name === name);
  if (!gqsp || !family || family.laurent) return others;
  if (isLaurent(name, { gqsp })) return { ...others, gqsp };
  throw new InputError(
    `--gqsp does not apply to the target ${name}, which is for real QSP. Leave it out, or use the target exp or function.`,
    "gqsp",
  );
}

/** Refuses a target that can have no such angles, before the time that building it takes. */
export function checkSolvable(name: string, flags: { convention?: Convention }): void {
  if (!FAMILIES.some((each) => each.name === name)) return;
  const parameters = parametersFor(name, flags);
  const laurent = isLaurent(name, parameters);
  const { convention } = flags;
  if (convention && (findConvention(convention).kind === "gqsp") !== laurent) {
    const [is, needs, fitting] = laurent ? ["real QSP", "GQSP", "gqsp"] : ["GQSP", "real QSP", "wx-im"];
    const advice = !laurent && isLaurent(name, { gqsp: true }) ? "Add --gqsp." : `Use a convention such as ${fitting}.`;
    throw new InputError(
      `${convention} is a convention for ${is}, and the target ${name} needs ${needs}. ${advice}`,
      "convention",
    );
  }
  const degree = laurent ? 2 * estimateDegree(name, parameters) : 0;
  if (degree > MAX_DEGREE) {
    throw new InputError(
      `This ${name} needs a GQSP sequence of degree about ${degree.toPrecision(3)}, above the limit of ${MAX_DEGREE}. ` +
        (name === "exp" ? "The targets cos and sin need half that." : `Use --degree ${MAX_DEGREE / 2} or less.`),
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
  const parameters = parametersFor(name, flags);
  const degree = Math.floor(SURE_SHARE * estimateDegree(name, parameters));
  const size = isLaurent(name, parameters)
    ? ({ kind: "gqsp", degree: 2 * degree } as const)
    : ({ kind: "qsp", degree } as const);
  requireMemory(size, flags.backend);
}

export function buildFromFlags(name: string, flags: object): Promise<Target> {
  let expected = "";
  return buildTarget(name, parametersFor(name, flags), {
    onDegree: (degree) => {
      if (degree > 0) expected = `, degree about ${roughly(degree)}`;
    },
    onProgress: ({ stage, fraction }) => showProgress({ stage: stage + expected, fraction }),
    onWarning: printWarning,
  });
}
