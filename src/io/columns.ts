// Finds the one sequence that a table holds, beside an index column or as real and imaginary columns.
import { InputError } from "../errors.js";
import type { Numbers, Table } from "./table.js";

const INDEX_NAME = /^(?:|#|[ijkn]|id|idx|index|no\.?|row|unnamed: 0|order|degree|power|exponent)$/;
const POWER_NAME = /^(?:order|degree|power|exponent)$/;
const REAL_NAME = /^(?:re|real)(?![a-z])|[^a-z](?:re|real)$/;
const IMAGINARY_NAME = /^(?:im|imag|imaginary)(?![a-z])|[^a-z](?:im|imag)$/;
const POLAR_NAME = /^(?:abs|arg|mag|magnitude|modulus|amplitude|phase|angle)$/;

/** A column that counts: first, first + step, and so on. */
export interface Index {
  column: number;
  first: number;
  step: number;
  /** The header says that it holds powers or orders, not row numbers. */
  isPower: boolean;
}

export interface Sequence extends Numbers {
  index?: Index;
}

/** The index column of a table of several columns: the first, or else one that the header names. */
export function findIndex(table: Table): Index | undefined {
  const { names, columns, rows, re } = table;
  const named = names?.findIndex((name) => INDEX_NAME.test(name)) ?? -1;
  if (columns === 1 || (named < 0 && (rows === 1 || names?.slice(0, 1).some((name) => REAL_NAME.test(name))))) {
    return undefined;
  }
  const column = Math.max(named, 0);
  const first = re[column];
  const step = rows > 1 ? re[column + columns] - first : 1;
  if (!Number.isInteger(first) || (step !== 1 && step !== 2)) return undefined;
  for (let row = 0; row < rows; row++) {
    const place = row * columns + column;
    if (re[place] !== first + row * step || table.im?.[place]) return undefined;
  }
  return { column, first, step, isPower: POWER_NAME.test(names?.[column] ?? "") };
}

/** With `complex`, two columns are real and imaginary parts even where no header says so. */
export function findSequence(table: Table, complex: boolean): Sequence {
  const { names, columns, rows, layout } = table;
  const namedColumn = (pattern: RegExp): number => names?.findIndex((name) => pattern.test(name)) ?? -1;
  const [real, imaginary] = [namedColumn(REAL_NAME), namedColumn(IMAGINARY_NAME)];
  const isNamedPair = real >= 0 && imaginary >= 0;
  const isBracketedPair = complex && layout === "array" && columns === 2 && !table.im;
  const index = isBracketedPair ? undefined : findIndex(table);
  if (columns === 1 || (rows === 1 && !index && !isNamedPair && !isBracketedPair))
    return { re: table.re, im: table.im };

  const count = columns - (index ? 1 : 0);
  const [first, second] = [0, 1, 2].filter((column) => column !== index?.column);
  if (count === 1) {
    if (complex && rows === 2 && namedColumn(INDEX_NAME) < 0 && !table.im) {
      throw new InputError(`${table.description}: an index and values, or real and imaginary parts? Add a header.`);
    }
    return { re: table.column(first), im: table.imaginaryColumn(first), index };
  }
  if (count === 2 && !table.im) {
    if (isNamedPair) return { re: table.column(real), im: table.column(imaginary), index };
    if (complex && (index || namedColumn(INDEX_NAME) !== 0)) {
      if (namedColumn(POLAR_NAME) >= 0)
        throw new InputError("The header names a polar form. Give real and imaginary parts.");
      return { re: table.column(first), im: table.column(second), index };
    }
  }
  throw new InputError(
    `${table.description}, which is not one list. Give a row or a column; an index beside it must count up without ` +
      `gaps.${count === 2 && !complex ? " For real and imaginary parts of coefficients use --gqsp." : ""}`,
  );
}

/** The real parts, if nothing is lost by that. */
export function realParts({ re, im }: Numbers, what: string, advice = ""): Float64Array {
  const place = im?.findIndex((part) => part !== 0) ?? -1;
  if (place >= 0) throw new InputError(`${what} ${place} is complex, with imaginary part ${im?.[place]}.${advice}`);
  return re;
}
