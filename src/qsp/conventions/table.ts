// The names of the phase conventions. docs/conventions.md defines each one.
import { InputError } from "../../errors.js";
import type { Convention } from "../../types.js";

export interface ConventionEntry {
  readonly name: Convention;
  readonly aliases: readonly Convention[];
  readonly kind: "qsp" | "gqsp";
  readonly description: string;
}

export const CONVENTIONS: readonly ConventionEntry[] = [
  { name: "wx-im", aliases: ["pyqsp"], kind: "qsp", description: "W(x) signal; f is the imaginary part" },
  {
    name: "wx-re",
    aliases: ["qsppack", "pennylane-qsp"],
    kind: "qsp",
    description: "W(x) signal; f is the real part",
  },
  { name: "reduced", aliases: [], kind: "qsp", description: "half of wx-im, from the centre outwards" },
  {
    name: "reflection",
    aliases: ["pennylane-qsvt"],
    kind: "qsp",
    description: "reflection signal, as in QSVT; f is the real part",
  },
  { name: "nlft-qsp", aliases: [], kind: "qsp", description: "wx-re with the whole offset on the last phase" },
  { name: "classiq", aliases: [], kind: "qsp", description: "reflection signal, with doubled angles" },
  { name: "gqsp", aliases: [], kind: "gqsp", description: "GQSP angles psi and phi; P is entry 01" },
  { name: "qualtran", aliases: [], kind: "gqsp", description: "GQSP angles theta, phi and lambda; P is entry 00" },
  { name: "pennylane-gqsp", aliases: [], kind: "gqsp", description: "qualtran's angles, as a (3, d+1) array in files" },
];

const BY_NAME = new Map(CONVENTIONS.flatMap((entry) => [entry.name, ...entry.aliases].map((name) => [name, entry])));

/** The entry that has this name or alias. */
export function findConvention(name: string): ConventionEntry {
  const found = BY_NAME.get(name as Convention);
  if (found) return found;
  const names = [...BY_NAME.keys()].join(", ");
  throw new InputError(`Unknown convention "${String(name).slice(0, 40)}". Choose from: ${names}.`, "convention");
}
