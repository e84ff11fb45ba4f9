// A rectangle of numbers: what every file format is read into, before anything says what the numbers mean.
import type { ComplexArray } from "../types.js";

/** `list`: one dimension. `array`: two, by brackets or by a shape. `lines`: two, only as text is laid out. */
export type Layout = "list" | "array" | "lines";

export class Table {
  /** The line on which the numbers start, in a text file. */
  line: number | undefined;
  /** Lower-case column names, where a header gave one for each column. */
  names: string[] | undefined;
  /** The basis, where the text named it. */
  basis: "chebyshev" | "monomial" | "laurent" | undefined;
  /** Of an array with more than two dimensions, whose last gives the columns. */
  shape: readonly number[] | undefined;
  /** The lower-case name of the array, in a file that names its arrays. */
  entry: string | undefined;
  /** NaN may stand for a value that was not measured. */
  mayHaveGaps = false;
  /** The times, places or frequencies of the rows, where the file has them as a list of their own. */
  axis: { name: string; values: Float64Array } | undefined;
  /** What the file gives as the convention of these numbers, each time that it does. */
  readonly conventions: string[] = [];
  /** What the user should know about how it was read. */
  readonly notes: string[] = [];

  /** `re` and `im` run row by row. A list is one column. */
  constructor(
    readonly layout: Layout,
    readonly columns: number,
    readonly re: Float64Array,
    readonly im?: Float64Array,
  ) {}

  get rows(): number {
    return this.re.length / this.columns;
  }

  /** For messages. */
  get description(): string {
    const place = this.line === undefined ? "" : `From line ${this.line}: `;
    return `${place}${this.line === undefined ? "The" : "the"} numbers form ${this.rows} rows of ${this.columns}`;
  }

  /** The real parts in column `index`. */
  column(index: number): Float64Array {
    return everyNth(this.re, index, this.columns);
  }

  /** The imaginary parts in column `index`, if any number in the table was written as complex. */
  imaginaryColumn(index: number): Float64Array | undefined {
    return this.im && everyNth(this.im, index, this.columns);
  }

  /** The columns at `indices`, with their names. */
  select(indices: number[]): Table {
    const pick = (values: Float64Array): Float64Array => {
      const picked = new Float64Array(this.rows * indices.length);
      indices.forEach((index, k) => {
        for (let row = 0; row < this.rows; row++) picked[row * indices.length + k] = values[row * this.columns + index];
      });
      return picked;
    };
    const table = new Table(this.layout, indices.length, pick(this.re), this.im && pick(this.im));
    table.notes.push(...this.notes);
    table.conventions.push(...this.conventions);
    const { line, names, basis } = this;
    return Object.assign(table, { line, basis, names: names && indices.map((index) => names[index]) });
  }

  row(index: number): Float64Array {
    return this.re.slice(index * this.columns, (index + 1) * this.columns);
  }
}

/** Numbers that have imaginary parts only if they were written with them. */
export type Numbers = Pick<ComplexArray, "re"> & { im?: Float64Array };

function everyNth(values: Float64Array, start: number, step: number): Float64Array {
  if (step === 1) return values;
  const picked = new Float64Array(values.length / step);
  for (let k = 0; k < picked.length; k++) picked[k] = values[start + k * step];
  return picked;
}
