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
const PART_SUFFIX = /^(.+?)_?(re|im|r|i)$/;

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

/** Nearly all its steps go one way: an axis, perhaps a damaged one, and not the real part of a signal. */
function looksLikeAxis(values: Float64Array): boolean {
  let [rises, falls] = [0, 0];
  for (let k = 1; k < values.length; k++) {
    if (values[k] > values[k - 1]) rises++;
    else if (values[k] < values[k - 1]) falls++;
  }
  const isSteady = Math.min(rises, falls) <= Math.max(1, values.length / 50);
  return isSteady && Math.max(rises, falls) >= Math.max(2, 0.4 * values.length, 4 * Math.min(rises, falls));
}

/** With a rising axis. */
function along(values: FileSignal["values"], axis: Float64Array, axisName: string | undefined): FileSignal {
  if (axis.length < 2) throw new InputError("There is only one row of numbers.");
  const direction = Math.sign(axis[axis.length - 1] - axis[0]);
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

/** The columns that a header names as real and imaginary parts. */
function namedParts(names: string[]): [re: number, im: number] | undefined {
  const find = (pattern: RegExp): number => names.findIndex((name) => pattern.test(name));
  const bySuffix = (suffix: RegExp): number =>
    names.findIndex((name) => suffix.test(PART_SUFFIX.exec(name)?.[2] ?? ""));
  const pairs: [number, number][] = [
    [find(REAL_NAME), find(IMAGINARY_NAME)],
    [find(/^i(?:$|\s*[([])/), find(/^q(?:$|\s*[([])/)],
    [bySuffix(/^re?$/), bySuffix(/^im?$/)],
  ];
  return pairs.find((pair) => pair.every((column) => column >= 0 && !AXIS_NAME.test(names[column])));
}

export function signalOf(whole: Table, warn: Warn): FileSignal {
  if (whole.shape) throw new InputError(`The array has shape (${whole.shape.join(", ")}), which is not one signal.`);
  const table = upright(whole);
  const { names = [], columns, re, im } = table;
  if (columns === 1) return whole.axis ? along({ re, im }, whole.axis.values, whole.axis.name) : { values: { re, im } };

  const parts = im ? undefined : namedParts(names);
  let left = Array.from({ length: columns }, (_, column) => column).filter((column) => !parts?.includes(column));
  let axis = left.find((column) => AXIS_NAME.test(names[column] ?? ""));
  const isIndex = (column: number): boolean =>
    column !== axis &&
    (names.length > 0 ? isIndexName(names[column]) || /^samples?$/.test(names[column]) : column === 0) &&
    counts(table.column(column));
  left = left.filter((column) => !isIndex(column));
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
  if (isPair && whole.layout === "lines") {
    warn('The last two columns were read as real and imaginary parts. To be explicit, head them "re,im".');
  }
  const [real, imaginary] = parts ?? left;
  if (axis !== undefined && table.imaginaryColumn(axis)?.some((part) => part !== 0)) {
    throw new InputError(`${whole.description}, and its first column is complex, so it is no axis.`);
  }
  const values = {
    re: table.column(real),
    im: imaginary === undefined ? table.imaginaryColumn(real) : table.column(imaginary),
  };
  return axis === undefined ? { values } : along(values, table.column(axis), names[axis]);
}
