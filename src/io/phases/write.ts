// Writes results and targets, as a series of chunks: the largest are longer than the longest string.
import { InputError } from "../../errors.js";
import { findConvention } from "../../qsp/conventions/table.js";
import type { Result, Target } from "../../types.js";
import { writeNpy } from "../npy.js";
import { type Chunk, writeColumns, writeJson } from "../write-text.js";
import { writeQasm } from "./qasm.js";

export const FILE_FORMATS = ["json", "npy", "csv", "txt", "qasm"] as const;
export type FileFormat = (typeof FILE_FORMATS)[number];

export type { Chunk };

export function writeDocument(document: Result | Target, format: FileFormat): Generator<Chunk> {
  if (format === "json") return writeJson(document);
  if (format === "qasm") {
    if ("phases" in document) return writeQasm(document);
    throw new InputError("A polynomial has no circuit until it is solved. Write it as .json, .npy, .csv or .txt.");
  }
  if (format === "npy" && !("phases" in document) && document.basis === "laurent") {
    return writeNpy([document.coefficients.re, document.coefficients.im], "complex");
  }
  const columns = columnsOf(document);
  if (format === "npy") return writeNpy(Object.values(columns), "rows");
  return format === "csv" ? writeColumns(columns, ",", "") : writeColumns(columns, " ", "# ");
}

/** All but the angles or coefficients: what a file of numbers alone leaves out. */
export function otherFields(document: Result | Target): object {
  return Object.fromEntries(
    Object.entries(document).filter(([key]) => !["phases", "coefficients", "closedForm"].includes(key)),
  );
}

function columnsOf(document: Result | Target): Record<string, Float64Array> {
  if ("phases" in document) {
    const { phases } = document;
    if (phases instanceof Float64Array) return { phases };
    if ("psi" in phases) return { psi: phases.psi, phi: phases.phi };
    const lambda = new Float64Array(phases.phi.length);
    lambda[0] = phases.lambda;
    // The plain names are read as Qualtran's angles.
    const prefix = findConvention(document.convention).name === "qrisp" ? "qrisp_" : "";
    return { [`${prefix}theta`]: phases.theta, [`${prefix}phi`]: phases.phi, [`${prefix}lambda`]: lambda };
  }
  if (document.basis === "chebyshev") return { coefficients: document.coefficients };
  const { re, im } = document.coefficients;
  const power = new Float64Array(re.length);
  for (let k = 0; k < power.length; k++) power[k] = document.lowestPower + k;
  return { power, re, im };
}
