// The parameters that a user's file gives: Touchstone, a table, or a saved result of reflectometry.
import { InputError } from "../../../errors.js";
import { compile } from "../../../parameters/formula/compile.js";
import { parseFormula } from "../../../parameters/formula/parse.js";
import { timeStep, unitOf } from "../../files/units.js";
import type { InputFile } from "../../tool.js";
import { VACUUM_IMPEDANCE } from "../vacuum.js";
import { isTouchstone } from "./touchstone.js";

type Fields = Record<string, unknown>;

export async function read(file: InputFile): Promise<Fields> {
  const text = await file.text();
  if (text !== undefined && isTouchstone(file.name, text)) return { touchstone: text };
  const signal = await file.signal();
  const { values, axis } = signal;
  if (!values.im) {
    const step = timeStep(signal);
    return { reflected: values.re, ...(step && { step }) };
  }
  if (!axis) return { s11: values };
  const unit = unitOf(signal, "frequency");
  return { frequencies: axis.map((frequency) => frequency * unit), s11: values };
}

/** A saved number or formula, at z = 0. NaN for a callback, which is not saved. */
const atFront = (saved: unknown): number =>
  typeof saved === "string" || typeof saved === "number"
    ? Number(compile(parseFormula(String(saved), "layers", ["z"]))(0))
    : Number.NaN;

/** The echo refers to the source that reflectometry used, which by default is the impedance at the front face. */
export function fromSaved(matched: Fields, { tool, layers }: Fields): Fields {
  if (tool !== "reflectometry" || !Array.isArray(layers)) {
    throw new InputError("The file is a result of another tool. Only one of reflectometry holds an echo.");
  }
  const { impedance, permittivity } = Object(layers[0]);
  const front = impedance === undefined ? VACUUM_IMPEDANCE / Math.sqrt(atFront(permittivity)) : atFront(impedance);
  const source = Number(matched.source ?? front);
  if (matched.pulse === undefined || !(source > 0)) {
    throw new InputError(
      "The saved result lacks its pulse or its source, since callbacks are not saved. Give the file as reflected, with step, pulse and source.",
    );
  }
  const isSlab = layers.every((layer) => Object(layer).impedance === undefined);
  return { ...matched, source, ...(isSlab && { permittivity: (VACUUM_IMPEDANCE / source) ** 2 }) };
}
