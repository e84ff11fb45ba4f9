// Converts angles between each convention and the canonical ones, `wx-im` and `gqsp`, in O(d).
import { InputError } from "../../errors.js";
import { MAX_DEGREE } from "../../limits.js";
import type { Angles, Convention, GqspAngles, Phases } from "../../types.js";
import { fromQualtran, toQualtran } from "./qualtran.js";
import { fromReduced, toReduced } from "./reduced.js";
import { fromShifted, toShifted } from "./shifted.js";
import { findConvention } from "./table.js";

export { CONVENTIONS, type ConventionEntry, findConvention } from "./table.js";

/** A `wx-im` list, symmetric or not, or `gqsp` angles. */
export type Canonical = Float64Array | GqspAngles;

/** The same polynomial's angles in `convention`. For `wx-im` and `gqsp` that is `canonical` itself, not a copy. */
export function fromCanonical(canonical: Canonical, convention: Convention): Phases {
  const { name, kind } = findConvention(convention);
  if (canonical instanceof Float64Array) {
    if (kind === "gqsp") {
      throw new InputError(`${convention} is a convention for GQSP, and this is real QSP.`, "convention");
    }
    if (name === "wx-im") return canonical;
    return name === "reduced" ? toReduced(canonical) : toShifted(canonical, name);
  }
  if (kind === "qsp") {
    throw new InputError(
      `${convention} is a convention for real QSP. For GQSP choose gqsp, qualtran or pennylane-gqsp.`,
      "convention",
    );
  }
  return name === "gqsp" ? canonical : toQualtran(canonical);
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
  const convention = conventionOf(angles);
  const { name, kind } = findConvention(convention);
  const fields = angles.phases as Record<string, unknown>;

  if (kind === "qsp") {
    const list = copyList(angles.phases, "phases", convention);
    if (name === "reduced") return fromReduced(list, angles.degree);
    checkDegree(list, angles.degree);
    return name === "wx-im" ? list : fromShifted(list, name);
  }

  const rotationName = name === "gqsp" ? "psi" : "theta";
  const rotations = copyList(fields[rotationName], `phases.${rotationName}`, convention);
  const phi = copyList(fields.phi, "phases.phi", convention);
  if (phi.length !== rotations.length) {
    throw new InputError(`${rotationName} has ${rotations.length} angles, but phi has ${phi.length}.`, "phases");
  }
  checkDegree(phi, angles.degree);
  if (name === "gqsp") return { psi: rotations, phi };
  const { lambda } = fields;
  if (typeof lambda !== "number" || !Number.isFinite(lambda)) {
    throw new InputError(`In the ${convention} convention, phases.lambda must be one finite number.`, "phases");
  }
  return fromQualtran({ theta: rotations, phi, lambda });
}

function copyList(value: unknown, label: string, convention: Convention): Float64Array {
  const list = value as ArrayLike<unknown> | null;
  if (typeof list !== "object" || list === null || !Number.isInteger(list.length) || list.length < 0) {
    throw new InputError(`In the ${convention} convention, ${label} must be a list of angles.`, "phases");
  }
  if (list.length === 0) throw new InputError(`${label} is empty: degree d takes d + 1 angles.`, "phases");
  if (list.length > MAX_DEGREE + 1) {
    throw new InputError(`${label} has ${list.length} angles, and the degree limit is ${MAX_DEGREE}.`, "phases");
  }
  const copy = new Float64Array(list.length);
  for (let j = 0; j < copy.length; j++) {
    const angle = list[j];
    if (typeof angle !== "number" || !Number.isFinite(angle)) {
      throw new InputError(`${label}[${j}] is not a finite number.`, "phases");
    }
    copy[j] = angle;
  }
  return copy;
}

function checkDegree(list: Float64Array, degree: number | undefined): void {
  if (degree !== undefined && degree !== list.length - 1) {
    throw new InputError(`Degree ${degree} does not match the ${list.length} angles given.`, "degree");
  }
}
