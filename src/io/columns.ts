// Finds the one sequence that a table holds, beside an index column or as real and imaginary columns.
import { InputError } from "../errors.js";
import type { Numbers, Table } from "./table.js";
import { quote } from "./text/scanner.js";

const INDEX_NAME = /^(?:|#|[ijkn]|id|idx|index|no\.?|row|unnamed: 0|order|degree|power|exponent)$/;
const ROW_LABEL_NAME = /^(?:|index|unnamed: 0(?:\.\d)?)$/;
const POWER_NAME = /^(?:order|degree|power|exponent)$/;
export const REAL_NAME = /^(?:re|real)(?![a-z])|[^a-z](?:re|real)$/;
export const IMAGINARY_NAME = /^(?:im|imag|imaginary)(?![a-z])|[^a-z](?:im|imag)$/;
const POLAR_NAME = /^(?:abs|arg|mag|magnitude|modulus|amplitude|phase|angle)$/;
const ANGLE_NAME = /^(?:qrisp_)?(?:psi|phi|theta)$/;
/** Times, places or frequencies, perhaps with a unit. */
export const AXIS_NAME =
  /^(?:[txzf]|xi|ξ|tau|times?|freq|frequency|frequencies|omega|delay|depth|position|distance|seconds?)(?:$|\s*[([/]|[ _.-]+(?:in )?[a-zµμ]{0,2}(?:s|m|hz|sec)$)/;

export const isIndexName = (name: string): boolean => INDEX_NAME.test(name);

type Warn = ((message: string) => void) | undefined;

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

/** pandas and R put labels before the rows. They say nothing beside a named index, or before the only row. */
export function withoutRowLabels(table: Table): Table {
  const { names, rows, columns } = table;
  const labels = names?.findIndex((name) => ROW_LABEL_NAME.test(name)) ?? -1;
  if (!names || labels < 0 || columns < 3) return table;
  const others = [...names.keys()].filter((column) => column !== labels);
  const hasIndex = others.some((column) => names[column] !== "" && isIndexName(names[column]));
  if (!hasIndex && (rows > 1 || labels > 0 || ![0, 1].includes(table.re[0]))) return table;
  return withoutRowLabels(table.select(others));
}

/** A long table of two rows: values under their index, or for GQSP real parts over imaginary ones. */
function fromTwoRows(table: Table, complex: boolean, warn: Warn): Sequence | undefined {
  const { names, rows, columns, layout } = table;
  if (rows !== 2 || columns < 3 || names || (columns === 3 && complex && findIndex(table))) return undefined;
  const [first, second] = [table.row(0), table.row(1)];
  if (first.every((value, k) => value === k && !table.im?.[k])) return { re: second, im: table.im?.slice(columns) };
  if (!complex || table.im) return undefined;
  if (layout === "lines") {
    warn?.("The two lines were read as real and imaginary parts. If they are one list, put [ ] around it.");
  }
  return { re: first, im: second };
}

/** With `complex`, two columns or rows are real and imaginary parts even where no header says so. */
export function findSequence(whole: Table, complex: boolean, warn?: Warn): Sequence {
  const table = withoutRowLabels(whole);
  const inRows = fromTwoRows(table, complex, warn);
  if (inRows) return inRows;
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
    if (rows > 1 && names?.every(isIndexName) && findIndex(table.select([first, first]))) {
      throw new InputError(`${table.description}, and both columns are indices. Is the column of values missing?`);
    }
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
      if (namedColumn(ANGLE_NAME) >= 0) {
        warn?.(
          `The columns ${quote(names?.[first] ?? "")} and ${quote(names?.[second] ?? "")} are named like angles, but were ` +
            'read as the real and imaginary parts of coefficients. If they are those, head them "re,im".',
        );
      }
      if (rows === 2 && columns === 2 && !names) {
        warn?.(
          `${table.description} with no names. Each row was read as the real and imaginary part of one coefficient. ` +
            'To be explicit, write complex numbers, head the columns "re,im", or give {"re": [...], "im": [...]}.',
        );
      }
      return { re: table.column(first), im: table.column(second), index };
    }
  }
  throw new InputError(
    `${table.description}, which is not one list. Give a row or a column; an index beside it must count up without ` +
      `gaps.${count === 2 && !complex ? " For real and imaginary parts of coefficients use --gqsp." : ""}` +
      (names ? ` Or pick one column with --key: ${names.filter(Boolean).slice(0, 20).map(quote).join(", ")}.` : ""),
  );
}

/** The real parts, if nothing is lost by that. */
export function realParts({ re, im }: Numbers, what: string): Float64Array {
  const place = im?.findIndex((part) => part !== 0) ?? -1;
  if (place >= 0) throw new InputError(`${what} ${place} is complex, with imaginary part ${im?.[place]}.`);
  return re;
}
