// The names of the phase conventions. docs/conventions.md defines each one.
import { InputError } from "../../errors.js";
import type { Convention } from "../../types.js";

/** A real convention's matrix: its phases as rotations about Z, with a signal between them. */
export interface Product {
  readonly signal: "W" | "R" | "V";
  /** What of entry 00 is the polynomial. A list has one part for each degree modulo 4. */
  readonly part: Part | readonly Part[];
  /** Each angle is twice its rotation's phase. */
  readonly doubled?: boolean;
}

type Part = "Re" | "Im" | "-Re" | "-Im";

/** The real part of entry 00 divided by i^d. */
const OVER_POWER_OF_I: readonly Part[] = ["Re", "Im", "-Re", "-Im"];

export type ConventionEntry = {
  readonly name: Convention;
  readonly aliases: readonly Convention[];
  readonly description: string;
} & ({ readonly kind: "qsp"; readonly product: Product } | { readonly kind: "gqsp" });

/** Where the same angles fit two of these, `verify` names the earlier one. */
export const CONVENTIONS: readonly ConventionEntry[] = [
  {
    name: "wx-im",
    aliases: ["pyqsp"],
    kind: "qsp",
    product: { signal: "W", part: "Im" },
    description: "W(x) signal; f is the imaginary part",
  },
  {
    name: "wx-re",
    aliases: ["qsppack", "pennylane-qsp"],
    kind: "qsp",
    product: { signal: "W", part: "Re" },
    description: "W(x) signal; f is the real part",
  },
  {
    name: "reduced",
    aliases: [],
    kind: "qsp",
    product: { signal: "W", part: "Im" },
    description: "half of wx-im, from the centre outwards",
  },
  {
    name: "reflection",
    aliases: ["pennylane-qsvt", "qrisp-qsvt"],
    kind: "qsp",
    product: { signal: "R", part: "Re" },
    description: "reflection signal, as in QSVT; f is the real part",
  },
  {
    name: "nlft-qsp",
    aliases: ["pyqsp-wx", "pyqsp-wz"],
    kind: "qsp",
    product: { signal: "W", part: "Re" },
    description: "wx-re with the whole offset on the last phase",
  },
  {
    name: "classiq",
    aliases: [],
    kind: "qsp",
    product: { signal: "R", part: "Re", doubled: true },
    description: "reflection signal, with doubled angles",
  },
  {
    name: "qucf",
    aliases: [],
    kind: "qsp",
    product: { signal: "R", part: OVER_POWER_OF_I },
    description: "reflection signal, with a factor i^d; also the phis that pyLIQTR finds",
  },
  {
    name: "pyliqtr",
    aliases: [],
    kind: "qsp",
    product: { signal: "R", part: OVER_POWER_OF_I, doubled: true },
    description: "qucf with doubled angles, as pyLIQTR's QSVT circuit takes them",
  },
  {
    name: "cudaq",
    aliases: [],
    kind: "qsp",
    product: { signal: "V", part: "Im", doubled: true },
    description: "CUDA-Q's projector phases; f is the imaginary part",
  },
  {
    name: "gslw",
    aliases: [],
    kind: "qsp",
    product: { signal: "R", part: "Re" },
    description: "d phases, one before each reflection signal",
  },
  { name: "gqsp", aliases: [], kind: "gqsp", description: "GQSP angles psi and phi; P is entry 01" },
  { name: "qualtran", aliases: [], kind: "gqsp", description: "GQSP angles theta, phi and lambda; P is entry 00" },
  { name: "pennylane-gqsp", aliases: [], kind: "gqsp", description: "qualtran's angles, as a (3, d+1) array in files" },
  {
    name: "qrisp",
    aliases: ["nlft-qsp-gqsp"],
    kind: "gqsp",
    description: "GQSP rotations about Z and X; not qualtran's angles",
  },
];

const BY_NAME = new Map(CONVENTIONS.flatMap((entry) => [entry.name, ...entry.aliases].map((name) => [name, entry])));

/** The entry that has this name or alias. */
export function findConvention(name: string): ConventionEntry {
  const found = BY_NAME.get(name as Convention);
  if (found) return found;
  const names = [...BY_NAME.keys()].join(", ");
  throw new InputError(`Unknown convention "${String(name).slice(0, 40)}". Choose from: ${names}.`, "convention");
}
