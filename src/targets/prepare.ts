// The table of families, and the way from a name and parameters to a checked plan.
import { InputError } from "../errors.js";
import { MAX_QSP_DEGREE } from "../limits.js";
import { quote, roundDown, roundUp } from "../parameters/wording.js";
import { eigenstateFilter, fixedPoint, inverse } from "./families/closed-form.js";
import { custom } from "./families/function.js";
import { random } from "./families/random.js";
import { cos, exp, sin } from "./families/simulation.js";
import { gaussian, gibbs, negativePower, relu } from "./families/smooth.js";
import { amplify, heaviside, rect, sign } from "./families/steps.js";
import { type Common, checkGoal, type Definition, DegreeError, type Plan } from "./family.js";
import { checkParameters, type Settings } from "./parameters.js";

export const DEFINITIONS: readonly Definition[] = [
  cos,
  sin,
  exp,
  inverse,
  negativePower,
  sign,
  heaviside,
  rect,
  amplify,
  gaussian,
  gibbs,
  relu,
  eigenstateFilter,
  fixedPoint,
  custom,
  random,
];

export interface Prepared {
  plan: Plan;
  settings: Settings & Common;
  /** The degree to expect. */
  degree: number;
}

function planFor(definition: Definition, checked: Settings): Prepared {
  const settings = (definition.complete?.(checked as never) ?? checked) as Settings & Common;
  const plan = definition.plan(settings as never);
  return { plan, settings, degree: checkGoal(plan, settings) };
}

/** Advice keeps this far within the limit, since a degree is only estimated. */
const SAFE_SHARE = 0.8;

/** The value of a parameter, between the given one and its example, at which the degree comes within the limit. */
function mildest(definition: Definition, settings: Settings, name: string | undefined): number | undefined {
  const example = definition.parameters.find((each) => each.name === name)?.example;
  const given = name && settings[name];
  if (!name || typeof given !== "number" || typeof example !== "number") return undefined;
  const outcome = (size: number): "long" | "fits" | "refused" => {
    try {
      const { plan, degree } = planFor(definition, { ...settings, [name]: size });
      return degree > SAFE_SHARE * (plan.maxDegree ?? MAX_QSP_DEGREE) ? "long" : "fits";
    } catch (error) {
      if (!(error instanceof InputError)) throw error;
      return error instanceof DegreeError ? "long" : "refused";
    }
  };
  let [hard, mild] = [Math.abs(given), example];
  for (let step = 0; step < 16; step++) {
    const middle = Math.sqrt(hard) * Math.sqrt(mild);
    if (outcome(middle) === "long") hard = middle;
    else mild = middle;
  }
  const rounded = (mild > hard ? roundUp : roundDown)(mild, 2);
  return outcome(rounded) === "fits" ? Math.sign(given) * rounded : undefined;
}

export function prepare(name: string, parameters: object): Prepared {
  const definition = DEFINITIONS.find((family) => family.name === name);
  if (!definition) {
    const names = DEFINITIONS.map((family) => family.name).join(", ");
    throw new InputError(`There is no target ${quote(name)}. Choose from: ${names}.`, "target");
  }
  const settings = checkParameters(name, definition.parameters, parameters);
  try {
    return planFor(definition, settings);
  } catch (error) {
    if (!(error instanceof DegreeError)) throw error;
    const value = mildest(definition, settings, error.parameter);
    const advice = value === undefined ? "Give a degree in place of epsilon." : `Use ${error.parameter} ${value}.`;
    throw new InputError(`${error.message} ${advice}`, error.parameter);
  }
}
