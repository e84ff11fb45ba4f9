// `phasewright solve`: from a polynomial to verified phases.
import { type Command, Option } from "commander";
import { FILE_FORMATS } from "../../io/phases/write.js";
import { solve } from "../../library/index.js";
import { checkBits } from "../../qsp/options.js";
import { METHODS, type Method, type SolveOptions } from "../../types.js";
import {
  addBackendFlags,
  backendOptions,
  conventionOption,
  conventionsHelp,
  countingNumber,
  positiveNumber,
  refuseFlags,
} from "../flags.js";
import { addPolynomialFlags, loadPolynomial, type PolynomialFlags } from "../input.js";
import { deliverResult, openOutput } from "../output.js";
import { showProgress } from "../terminal.js";

type Flags = PolynomialFlags & SolveOptions & { output?: string };

const MAY_ITERATE: readonly Method[] = ["auto", "fpi", "ffpi", "newton", "lbfgs"];

const bitCount = (text: string): number | "auto" => (text === "auto" ? text : countingNumber(text));

const EXAMPLES = `
Examples:
  phasewright solve --coefficients "0, 0.5, 0, 0.3"
  phasewright solve coefficients.npy --parity odd --convention qsppack -o phases.csv
  phasewright solve --target cos --tau 1000 --epsilon 1e-10 -o cos.json
  phasewright solve --gqsp --coefficients "0.1, 0.2j, 0.3" --convention qualtran`;

export async function define(program: Command, args: string[]): Promise<void> {
  const command = program
    .command("solve")
    .summary("find verified phases for a polynomial or a named function")
    .description(
      "Finds the phases for a polynomial that is bounded by 1, and measures their error. " +
        "Without -o, a pipe gets JSON and a terminal gets a summary.",
    )
    .argument("[file]", "coefficients in ascending order, as JSON, .npy, CSV or text; - for stdin")
    .option("-o, --output <file>", "write .json, .npy, .csv, .txt or .qasm")
    .addOption(conventionOption("--convention", "of the phases (default: wx-im; for GQSP, gqsp)"))
    .option("--tolerance <t>", "largest error accepted (default: 1e-12, or degree x 1e-18)", positiveNumber)
    .option(
      "--bits <n>",
      "round every angle to a multiple of 2 pi / 2^n; auto: the fewest that meet --tolerance",
      bitCount,
    )
    .addOption(new Option("--method <name>", "default: auto").choices(METHODS))
    .option("--max-iterations <n>", "cap on the steps of fpi, ffpi, newton or lbfgs", countingNumber)
    .addHelpText("after", conventionsHelp)
    .action(run);
  await addPolynomialFlags(addBackendFlags(command), args, "solve for this multiple of the polynomial or function");
  command.addHelpText("after", EXAMPLES);
}

async function run(file: string | undefined, flags: Flags): Promise<void> {
  const { method, convention, tolerance, maxIterations, bits } = flags;
  if (method && !MAY_ITERATE.includes(method)) refuseFlags({ maxIterations }, `to ${method}, which is a direct method`);
  const options = {
    method,
    convention,
    tolerance,
    maxIterations,
    bits,
    ...backendOptions(flags),
    onProgress: showProgress,
  };
  checkBits(options);
  const output = openOutput(flags.output, FILE_FORMATS, file);
  const started = performance.now();
  const polynomial = await loadPolynomial(file, flags, { toSolve: true });
  const isBuilt = flags.target !== undefined;
  const building = isBuilt ? (performance.now() - started) / 1000 : 0;
  const solving = solve(polynomial, { ...options, scale: isBuilt ? undefined : flags.scale }).then((result) => {
    result.stats.seconds += building;
    return result;
  });
  // The solver has its copy, but the calls under way still refer to this object. Emptying it frees the coefficients.
  for (const field of Object.keys(polynomial)) Reflect.deleteProperty(polynomial, field);
  await deliverResult(solving, output);
}
