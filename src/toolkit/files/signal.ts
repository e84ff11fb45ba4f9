// Finds the signal that a table holds: its values, real or complex, and perhaps a column for their axis.
import { InputError } from "../../errors.js";
import { AXIS_NAME, IMAGINARY_NAME, isIndexName, REAL_NAME } from "../../io/columns.js";
import { Table } from "../../io/table.js";
import { quote } from "../../io/text/scanner.js";
import type { FileSignal } from "../tool.js";

type Warn = (message: string) => void;

/** An axis and two parts, after an index. */
const WIDEST = 4;
const POLAR_NAME = /(?:^|[^a-z])(?:arg|phase|angle|ang|deg|rad|db|dbm)(?![a-z])/;
const NOT_A_FIELD = /^\|.*\||^(?:abs|power|intensity)(?![a-z])|^im(?:ag)?\(/;
const COUNTER_NAME =
  /^(?:(?:samples?|points?|pts?|counts?)(?:[ _]?(?:no\.?|number|index|#))?|sequence)$|[([](?:samples?|points?)[)\]]$/;
/** The words for a real part, and those for the imaginary part beside it. */
const PART_WORDS: [real: RegExp, imaginary: string[]][] = [
  [/real/g, ["imag", "imaginary", "im"]],
  [/re/g, ["im", "imag"]],
  [/(?<![a-z])r(?![a-z])|r$/g, ["i"]],
  [/(?<![a-z])i(?![a-z])/g, ["q"]],
  [/in[-_ ]?phase/g, ["quadrature"]],
];

/** A few long rows are columns that were saved one after another. */
function upright(table: Table): Table {
  const { rows, columns, re, im, names } = table;
  if (names || rows >= WIDEST || (rows > 1 && columns <= WIDEST)) return table;
  const turned = (values: Float64Array): Float64Array =>
    values.map((_, k) => values[(k % rows) * columns + Math.floor(k / rows)]);
  return new Table(table.layout, rows, turned(re), im && turned(im));
}

const counts = (values: Float64Array): boolean =>
  (values[0] === 0 || values[0] === 1) && values.every((value, k) => value === values[0] + k);

/** Whole numbers that rise, as the labels of a data frame's rows do after some were left out. */
const mayBeLabels = (values: Float64Array): boolean =>
  values.every((value, k) => Number.isInteger(value) && (k === 0 || value > values[k - 1]));

/** With no axis, only the index can show that a row is lost. */
function checkIndex(index: Float64Array): void {
  const k = index.findIndex((value, j) => j > 1 && value - index[j - 1] !== index[1] - index[0]);
  if (k < 0) return;
  throw new InputError(
    `The index steps from ${index[0]} to ${index[1]}, but from ${index[k - 1]} to ${index[k]}. Is a row missing?`,
  );
}

/** Most of its steps are one step. */
function isMostlyEven(values: Float64Array): boolean {
  let same = 0;
  for (let k = 2; k < values.length; k++) {
    const step = values[k] - values[k - 1];
    if (Math.abs(step - (values[k - 1] - values[k - 2])) < 1e-3 * Math.abs(step)) same++;
  }
  return same >= Math.max(4, 0.75 * values.length);
}

/** Nearly all its steps go one way: an axis, perhaps a damaged one, and not the real part of a signal. */
function looksLikeAxis(values: Float64Array): boolean {
  let [rises, falls] = [0, 0];
  for (let k = 1; k < values.length; k++) {
    if (values[k] > values[k - 1]) rises++;
    else if (values[k] < values[k - 1]) falls++;
  }
  const isSteady = Math.min(rises, falls) <= Math.max(1, values.length / 50);
  const isOneWay = Math.max(rises, falls) >= Math.max(2, 0.4 * values.length, 4 * Math.min(rises, falls));
  return (isSteady && isOneWay) || isMostlyEven(values);
}

/** With a rising axis. */
function along(values: FileSignal["values"], axis: Float64Array, axisName: string | undefined): FileSignal {
  if (axis.length < 2) throw new InputError("There is only one row of numbers.");
  // Most steps set the direction, so that the fault that is named is the odd one out.
  const direction = Math.sign(axis.reduce((sum, value, j) => (j > 0 ? sum + Math.sign(value - axis[j - 1]) : 0), 0));
  const k = axis.findIndex((value, j) => j > 0 && !(direction * (value - axis[j - 1]) > 0));
  if (k >= 0) {
    throw new InputError(
      `The ${axisName ? `column ${axisName}` : "first column"} goes from ${axis[k - 1]} to ${axis[k]} at sample ${k + 1}. ` +
        `As an axis it must rise or fall throughout.${axisName ? "" : ' For real and imaginary parts, add the header "re,im".'}`,
    );
  }
  if (direction > 0) return { values, axis, axisName };
  return { values: { re: values.re.toReversed(), im: values.im?.toReversed() }, axis: axis.toReversed(), axisName };
}

/** The columns that a header names as the two parts of one thing: but for that word, their names are the same. */
function namedParts(names: string[]): [re: number, im: number] | undefined {
  if (names.length > 2 * WIDEST) return undefined;
  for (const [pattern, words] of PART_WORDS) {
    for (const [real, name] of names.entries()) {
      for (const { 0: found, index } of name.matchAll(pattern)) {
        const partners = words.map((word) => name.slice(0, index) + word + name.slice(index + found.length));
        const imaginary = names.findIndex((other) => partners.includes(other) && !AXIS_NAME.test(other));
        if (imaginary >= 0 && !AXIS_NAME.test(name)) return [real, imaginary];
      }
    }
  }
  return undefined;
}

export interface SignalReading {
  /** The user named the column. */
  isPicked?: boolean;
  /** The values stay in the file's order, whatever the axis does. */
  asWritten?: boolean;
}

export function signalOf(whole: Table, warn: Warn, { isPicked, asWritten }: SignalReading = {}): FileSignal {
  if (whole.shape) throw new InputError(`The array has shape (${whole.shape.join(", ")}), which is not one signal.`);
  const table = upright(whole);
  const { names = [], columns, re, im } = table;
  const beside: typeof along = asWritten ? (values, axis, axisName) => ({ values, axis, axisName }) : along;
  if (columns === 1) {
    const signal = whole.axis ? beside({ re, im }, whole.axis.values, whole.axis.name) : { values: { re, im } };
    return { ...signal, name: names[0] ?? whole.entry };
  }

  const isIndex = (column: number): boolean => {
    if (names.length === 0) return column === 0 && counts(table.column(0));
    const name = names[column];
    // Under "i" may be the counts of a converter, and under "power" or "order" measurements.
    if (/^(?:i|order|degree|power|exponent)$/.test(name)) return counts(table.column(column));
    return (isIndexName(name) || COUNTER_NAME.test(name)) && mayBeLabels(table.column(column));
  };
  const all = Array.from({ length: columns }, (_, column) => column);
  const indices = columns > 2 * WIDEST ? [] : all.filter(isIndex);
  const parts = im ? undefined : namedParts(names.map((name, column) => (indices.includes(column) ? "" : name)));
  let left = all.filter((column) => !parts?.includes(column) && !indices.includes(column));
  let axis = left.find((column) => AXIS_NAME.test(names[column] ?? ""));
  const [first] = left;
  const hasSpare = left.length > (parts ? 0 : 1);
  if (axis === undefined && hasSpare && looksLikeAxis(table.column(first))) axis = first;
  left = left.filter((column) => column !== axis);

  const isPair = !parts && !im && left.length === 2 && names.length === 0;
  if (!isPair && (left.length !== (parts ? 0 : 1) || names.filter((name) => REAL_NAME.test(name)).length > 1)) {
    const advice = names.some((name) => POLAR_NAME.test(name))
      ? "The header names a polar form: give real and imaginary parts."
      : names.length > 0
        ? `Head two parts "re,im", or pick one column with --key: ${names.slice(0, 20).map(quote).join(", ")}.`
        : "Give values, or real and imaginary parts, perhaps after a column of times.";
    throw new InputError(`${whole.description}, which is not one signal. ${advice}`);
  }
  if (isPair && isMostlyEven(table.column(left[1]))) {
    throw new InputError(
      `${whole.description}, and the last column is equally spaced. Put an axis first, or head the columns "re,im".`,
    );
  }
  // Pairs in brackets are how complex numbers are written. Other columns may as well be a modulus and a phase.
  if (isPair && !(whole.layout === "array" && whole.line !== undefined && columns === 2)) {
    const advice = whole.layout === "lines" ? 'head them "re,im"' : "save complex numbers";
    warn(`The last two columns were read as real and imaginary parts. To be explicit, ${advice}.`);
  }
  if (axis === undefined && !asWritten) for (const column of indices) checkIndex(table.column(column));
  const [real, imaginary] = parts ?? left;
  const name = names[real] ?? "";
  if (!parts && !isPicked && [POLAR_NAME, IMAGINARY_NAME, NOT_A_FIELD].some((pattern) => pattern.test(name))) {
    warn(`The column ${quote(name)} was read as the signal itself, with no conversion.`);
  }
  if (axis !== undefined && table.imaginaryColumn(axis)?.some((part) => part !== 0)) {
    throw new InputError(`${whole.description}, and its first column is complex, so it is no axis.`);
  }
  const values = {
    re: table.column(real),
    im: imaginary === undefined ? table.imaginaryColumn(real) : table.column(imaginary),
  };
  const signal = axis === undefined ? { values } : beside(values, table.column(axis), names[axis]);
  return { ...signal, name: name || whole.entry };
}
