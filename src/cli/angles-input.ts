// Reads the angles that a subcommand starts from, and the polynomial that goes with them.
import { InputError } from "../errors.js";
import { targetOf } from "../library/verify.js";
import { conventionOf, findConvention } from "../qsp/conventions/index.js";
import type { Angles, Convention, Polynomial } from "../types.js";
import { refuseFlags } from "./flags.js";
import { loadPolynomial, type PolynomialFlags, READ_OPTIONS, readAnglesFile, refuseTargetFlags } from "./input.js";
import type { KeyFlags } from "./keys.js";
import { printWarning } from "./terminal.js";

/** Angles whose convention is certain, from their file or from `flag`: a guess would give a wrong circuit. */
export async function loadNamedAngles(
  path: string,
  given: Convention | undefined,
  flag: string,
  keys: KeyFlags,
): Promise<Angles> {
  const angles = await readAnglesFile(path, given, keys);
  const stated = angles.convention;
  const family = (name: Convention): Convention => (name === "pennylane-gqsp" ? "qualtran" : findConvention(name).name);
  if (given && stated && family(given) !== family(stated)) {
    throw new InputError(`${path} says that its angles are ${stated}, not ${given}. Leave out ${flag}.`);
  }
  const convention = stated ?? given;
  if (!convention)
    throw new InputError(`${path} does not say which convention its angles are in. Name it with ${flag}.`);
  return { ...angles, convention };
}

/** A record that cannot be built leaves the angles as useful as they are without one. */
async function recordedTarget(angles: Angles, path: string): Promise<Polynomial | undefined> {
  try {
    return await targetOf(angles, READ_OPTIONS);
  } catch (error) {
    if (!(error instanceof InputError)) throw error;
    printWarning(`The target that ${path} records cannot be built. ${error.message}`);
    return undefined;
  }
}

/**
 * The polynomial, if one is given or the angles record their target. GQSP angles imply `--gqsp`, and `--scale` on a file
 * describes the angles.
 */
export async function loadPolynomialFor(
  angles: Angles,
  anglesPath: string,
  file: string | undefined,
  flags: PolynomialFlags,
): Promise<{ angles: Angles; polynomial?: Polynomial }> {
  const { coefficients, target, basis, parity, gqsp, lowestPower, scale } = flags;
  const isGqsp = gqsp || findConvention(conventionOf(angles)).kind === "gqsp";
  if (target !== undefined) {
    const implied = target === "function" && isGqsp ? { gqsp: true } : {};
    return { angles, polynomial: await loadPolynomial(file, { ...flags, ...implied }) };
  }
  if (file === undefined && coefficients === undefined) {
    refuseTargetFlags(flags);
    refuseFlags({ basis, parity, gqsp, lowestPower, scale }, "without a polynomial");
    return { angles, polynomial: await recordedTarget(angles, anglesPath) };
  }
  if (file === "-" && anglesPath === "-") throw new InputError("Only one of the two inputs can come from stdin.");
  const polynomial = await loadPolynomial(file, { ...flags, gqsp: isGqsp });
  const ownScale = "scale" in polynomial ? polynomial.scale : 1;
  return { angles: scale === undefined ? angles : { ...angles, scale: scale * ownScale }, polynomial };
}
