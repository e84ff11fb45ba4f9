// Converts angles between each convention and the canonical ones, `wx-im` and `gqsp`, in O(d).
import { InputError } from "../../errors.js";
import { MAX_DEGREE, MAX_QSP_DEGREE } from "../../limits.js";
import { firstNotFinite } from "../../parameters/numbers.js";
import type { Angles, Convention, GqspAngles, Phases } from "../../types.js";
import { fromGslw, toGslw } from "./gslw.js";
import { fromQrisp, toQrisp } from "./qrisp.js";
import { fromQualtran, toQualtran } from "./qualtran.js";
import { fromReduced, toReduced } from "./reduced.js";
import { fromShifted, toShifted } from "./shifted.js";
import { isList, snapshot } from "./snapshot.js";
import { atOnce, pieces, type Steps } from "./steps.js";
import { CONVENTIONS, findConvention } from "./table.js";

export { snapshot } from "./snapshot.js";
export { mapSteps, withPauses } from "./steps.js";
export { CONVENTIONS, type ConventionEntry, findConvention, type Product } from "./table.js";

/** A `wx-im` list, symmetric or not, or `gqsp` angles. */
export type Canonical = Float64Array | GqspAngles;

/** The same polynomial's angles in `convention`. For `wx-im` and `gqsp` that is `canonical` itself, not a copy. */
export function fromCanonical(canonical: Canonical, convention: Convention): Phases {
  return atOnce(stepsFromCanonical(canonical, convention));
}

/** Refuses a convention that has no angles for a polynomial of this kind and degree. */
export function requireSuitable(convention: Convention, kind: "qsp" | "gqsp", degree: number): void {
  const entry = findConvention(convention);
  if (entry.kind !== kind) {
    const names = CONVENTIONS.flatMap((other) => (other.kind === "gqsp" ? [other.name] : [])).join(", ");
    const fault = kind === "qsp" ? "GQSP, and this is real QSP." : `real QSP. For GQSP choose from: ${names}.`;
    throw new InputError(`${convention} is a convention for ${fault}`, "convention");
  }
  if (entry.name === "gslw" && degree === 0) {
    throw new InputError(
      "gslw takes d phases, so it has none for a polynomial of degree 0. Use reflection, which takes d + 1.",
      "convention",
    );
  }
}

/** `fromCanonical`, for lists that may be long. */
export function* stepsFromCanonical(canonical: Canonical, convention: Convention): Steps<Phases> {
  const { name } = findConvention(convention);
  if (canonical instanceof Float64Array) {
    requireSuitable(convention, "qsp", canonical.length - 1);
    if (name === "wx-im") return canonical;
    if (name === "gslw") return yield* toGslw(canonical);
    return yield* name === "reduced" ? toReduced(canonical) : toShifted(canonical, name);
  }
  requireSuitable(convention, "gqsp", canonical.psi.length - 1);
  if (name === "gqsp") return canonical;
  return yield* name === "qrisp" ? toQrisp(canonical) : toQualtran(canonical);
}

/** The convention that `angles` name, or else the default one for their shape. */
export function conventionOf(angles: Angles): Convention {
  const phases: unknown = angles?.phases;
  if (typeof phases !== "object" || phases === null) {
    throw new InputError("Angles must be given as { phases, convention }, or as a result.", "phases");
  }
  return angles.convention ?? ("psi" in phases ? "gqsp" : "theta" in phases ? "qualtran" : "wx-im");
}

/** Checks anyone's angles, and returns new canonical ones that produce the same polynomial. */
export function toCanonical(angles: Angles): Canonical {
  return atOnce(stepsToCanonical(snapshot(angles)));
}

/**
 * `toCanonical`, for lists that may be long. They must come from `snapshot` or from a conversion. For `wx-im` and
 * `gqsp` the result holds those same lists.
 */
export function* stepsToCanonical(angles: Angles): Steps<Canonical> {
  const convention = conventionOf(angles);
  const { name, kind } = findConvention(convention);
  const fields = angles.phases as Record<string, unknown>;

  if (kind === "qsp") {
    const list = yield* checkList(angles.phases, "phases", convention, MAX_QSP_DEGREE);
    if (name === "reduced") return yield* fromReduced(list, angles.degree);
    checkDegree(list, convention, angles.degree);
    if (name === "gslw") return yield* fromGslw(list);
    return name === "wx-im" ? list : yield* fromShifted(list, name);
  }

  const rotationName = name === "gqsp" ? "psi" : "theta";
  const rotations = yield* checkList(fields[rotationName], `phases.${rotationName}`, convention, MAX_DEGREE);
  const phi = yield* checkList(fields.phi, "phases.phi", convention, MAX_DEGREE);
  if (phi.length !== rotations.length) {
    throw new InputError(`${rotationName} has ${rotations.length} angles, but phi has ${phi.length}.`, "phases");
  }
  checkDegree(phi, convention, angles.degree);
  if (name === "gqsp") return { psi: rotations, phi };
  const { lambda } = fields;
  if (typeof lambda !== "number" || !Number.isFinite(lambda)) {
    throw new InputError(`In the ${convention} convention, phases.lambda must be one finite number.`, "phases");
  }
  return yield* (name === "qrisp" ? fromQrisp : fromQualtran)({ theta: rotations, phi, lambda });
}

/** How many angles a full list has beyond its degree. */
const surplusOf = (convention: Convention): number => (convention === "gslw" ? 0 : 1);

function* checkList(value: unknown, label: string, convention: Convention, limit: number): Steps<Float64Array> {
  if (isList(value) && value.length > limit + surplusOf(convention)) {
    throw new InputError(`${label} has ${value.length} angles, and the degree limit is ${limit}.`, "phases");
  }
  if (!(value instanceof Float64Array)) {
    throw new InputError(`In the ${convention} convention, ${label} must be a list of angles.`, "phases");
  }
  if (value.length === 0) {
    const count = surplusOf(convention) ? "d + 1 angles" : "d angles, and is at least 1";
    throw new InputError(`${label} is empty: degree d takes ${count}.`, "phases");
  }
  yield* pieces(value.length, (first, end) => {
    const j = firstNotFinite(end - first === value.length ? value : value.subarray(first, end));
    if (j >= 0) throw new InputError(`${label}[${first + j}] is not a finite number.`, "phases");
  });
  return value;
}

function checkDegree(list: Float64Array, convention: Convention, degree: number | undefined): void {
  if (degree !== undefined && degree !== list.length - surplusOf(convention)) {
    throw new InputError(`Degree ${degree} does not match the ${list.length} angles given.`, "degree");
  }
}
