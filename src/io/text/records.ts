// Rows of named cells, as a data frame has them. Columns of text are left out, and the rest become a Table.
import { findIndex, isIndexName } from "../columns.js";
import type { Table } from "../table.js";
import { spellCell } from "./number.js";
import { Rows } from "./rows.js";
import { quote, type Scanner } from "./scanner.js";

/** The names that columns of numbers have. */
export const COLUMN_NAME =
  /^(?:[cijkn]|index|order|degree|power|value|coef\w*|chebyshev|monomial|re|real|im|imag|psi|(?:qrisp_)?(?:phi|theta|lambda)|phase|angle)$/i;

/** A number, or text that may spell one. An empty cell is "". */
export type Cell = number | string | { re: number; im: number };

export const isNumeric = (cell: Cell): boolean => typeof cell !== "string" || spellCell(cell) !== undefined;

/** Starts as a number does, or stands for a lost one, and is no date or time. */
const DAMAGED_NUMBER = /^(?!\d+([-/.:])\d+\1\d)(?:[-+([{.O ]*\d|#|(?:[-+]?inf\w*|nan|n\/?a|none|null)$)/i;

/**
 * Which columns hold text, judged by the first rows. One with a number does not, nor one of damaged numbers, one
 * with the name of a column of values, or an empty one in a lone row. Leaving those out would change the polynomial.
 */
export function findTextColumns(names: string[], sample: Cell[][]): boolean[] {
  return names.map((name, k) => {
    const isValues = (COLUMN_NAME.test(name) || /\d$/.test(name)) && !isIndexName(name.toLowerCase());
    const cells = sample.map((row) => row[k] ?? "");
    if (isValues || (cells.length === 1 && cells[0] === "" && name !== "")) return false;
    return (
      !cells.some(isNumeric) &&
      !(cells.some(Boolean) && cells.every((cell) => cell === "" || DAMAGED_NUMBER.test(String(cell))))
    );
  });
}

export class Records {
  private readonly rows: Rows;
  /** The first texts that differ under the heading "convention". */
  private readonly conventions = new Set<string>();

  constructor(
    private readonly scanner: Scanner,
    private readonly names: string[],
    private readonly isText: boolean[],
  ) {
    this.rows = new Rows(scanner);
  }

  /** `error` words a fault of this row. */
  add(cells: Cell[], error: (cause: string) => Error = (cause) => this.scanner.error(cause)): void {
    const { names, rows } = this;
    if (cells.slice(names.length).some((cell) => cell !== "")) {
      throw error(`this row has more cells than the ${names.length} that are named.`);
    }
    names.forEach((name, k) => {
      const cell = cells[k] ?? "";
      if (this.isText[k]) {
        if (cell !== "" && this.conventions.size < 4 && /^convention$/i.test(name)) this.conventions.add(String(cell));
        return;
      }
      if (cell === "") throw error(`the value of ${quote(name)} is missing. Write 0 if it is zero.`);
      const number = typeof cell === "number" ? { re: cell, im: 0 } : typeof cell === "string" ? spellCell(cell) : cell;
      if (!number) throw error(`${quote(String(cell))} is not a number.`);
      if (!Number.isFinite(number.re) || !Number.isFinite(number.im)) throw error(`${quote(name)} is not finite.`);
      if (number.im === 0) rows.push(number.re);
      else rows.pushComplex(number.re, number.im);
    });
    rows.endRow();
  }

  async toTable(): Promise<Table> {
    const table = await this.rows.toTable("lines");
    table.names = this.names.filter((_, k) => !this.isText[k]).map((name) => name.toLowerCase());
    table.conventions.push(...this.conventions);
    const ignored = this.names
      .filter((name, k) => this.isText[k] && !/^convention$/i.test(name))
      .slice(0, 8)
      .map(quote)
      .join(", ");
    if (ignored === "") return table;
    const counts = table.rows > 1 && findIndex(table.select([0, 0])) !== undefined;
    if (table.names.every(isIndexName) || (table.columns === 1 && counts)) {
      throw this.scanner.error(`no column holds values: there is text, and no number, under ${ignored}.`);
    }
    table.notes.push(`These columns hold no numbers, and were ignored: ${ignored}.`);
    return table;
  }
}
