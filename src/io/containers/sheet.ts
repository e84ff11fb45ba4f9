// One worksheet, turned into lines of CSV: titles, headers, indices and complex numbers then mean what they do there.
import { InputError } from "../../errors.js";
import { ByteStream } from "../bytes.js";
import { findIndex } from "../columns.js";
import type { SizeLimit } from "../limits.js";
import type { Table } from "../table.js";
import { readText } from "../text/index.js";
import { isNumeric } from "../text/records.js";
import { quote } from "../text/scanner.js";
import { damaged, type Unpacking } from "./entry.js";
import { parseXml, WORKBOOK } from "./xml.js";
import type { Member } from "./zip.js";

/** Excel's own limits. */
const [LAST_ROW, LAST_COLUMN] = [2 ** 20, 2 ** 14];

interface Row {
  /** From 1. */
  number: number;
  /** With holes where a cell is absent, and "" where one holds empty text, as pandas writes NaN. */
  cells: string[];
}

const columnOf = (reference: string): number =>
  [...(/^[A-Z]{1,4}/.exec(reference)?.[0] ?? "")].reduce((sum, letter) => 26 * sum + letter.charCodeAt(0) - 64, 0);

/** The rows that have cells, a few at a time. */
function* rowsOf(sheet: Member, strings: string[]): Generator<Row[]> {
  let done: Row[] = [];
  let row: Row = { number: 0, cells: [] };
  let column = 0;
  let cell = { type: "n", text: "", isFormula: false };
  let inValue = false;
  const contentOf = ({ type, text, isFormula }: typeof cell): string | undefined => {
    if (text === "" && isFormula && type !== "str") {
      throw new InputError(`Row ${row.number}: a formula has no saved value. Open the workbook and save it again.`);
    }
    if (type === "inlineStr") return text;
    if (text === "") return undefined;
    if (type === "b") return text === "0" ? "FALSE" : "TRUE";
    if (type !== "s") return text;
    if (strings[Number(text)] === undefined) throw damaged(WORKBOOK, `a text of row ${row.number} is missing`);
    return strings[Number(text)];
  };
  const steps = parseXml(sheet, {
    open(name, attribute) {
      inValue = name === "v" || name === "t";
      if (name === "f") cell.isFormula = true;
      if (name === "row") {
        const number = Number(attribute("r") ?? row.number + 1);
        if (!(Number.isInteger(number) && number > row.number && number <= LAST_ROW))
          throw damaged(WORKBOOK, "its rows are out of order");
        [row, column] = [{ number, cells: [] }, 0];
      } else if (name === "c") {
        const next = columnOf(attribute("r") ?? "") || column + 1;
        if (next <= column || next > LAST_COLUMN) throw damaged(WORKBOOK, "its cells are out of order");
        [cell, column] = [{ type: attribute("t") ?? "n", text: "", isFormula: false }, next];
      }
    },
    text(text) {
      if (inValue) cell.text += text;
    },
    close(name) {
      inValue = false;
      const content = name === "c" ? contentOf(cell) : undefined;
      if (content !== undefined) row.cells[column - 1] = content.trim();
      if (name === "row" && row.cells.length > 0) done.push(row);
    },
  });
  for (const _ of steps) {
    yield done;
    done = [];
  }
}

export async function hasNumbers(sheet: Member, strings: string[], { control }: Unpacking): Promise<boolean> {
  for (const rows of rowsOf(sheet, strings)) {
    if (rows.some(({ cells }) => cells.some(isNumeric))) return true;
    await control.checkpoint();
  }
  return false;
}

function csvCell(text = ""): string {
  const line = text.replace(/\s/g, " ");
  return /[;"]/.test(line) ? `"${line.replaceAll('"', '""')}"` : line;
}

/** What the lines of a sheet do not show. */
interface Outline {
  /** The first row with cells. */
  top?: number;
  /** The first empty row between numbers, and an empty one between words and the first numbers. */
  gap?: number;
  gapAbove?: number;
}

/** A line for each row, so that line numbers are row numbers. Fills in `outline`. */
function* linesOf(sheet: Member, strings: string[], outline: Outline): Generator<string> {
  let [lastRow, lastWithNumbers, headings] = [0, 0, 0];
  for (const rows of rowsOf(sheet, strings)) {
    // Lets the reader pause in a long stretch without rows.
    yield "";
    for (const { number, cells } of rows) {
      outline.top ??= number;
      if (cells.some(isNumeric)) {
        if (lastWithNumbers === 0 && lastRow > 0 && number > lastRow + 1) outline.gapAbove = lastRow + 1;
        if (lastWithNumbers > 0 && number > lastWithNumbers + 1) outline.gap ??= lastWithNumbers + 1;
        lastWithNumbers = number;
      } else if (lastWithNumbers === 0) headings = cells.length;
      const line = Array.from({ length: Math.max(headings, cells.length) }, (_, k) => csvCell(cells[k])).join(";");
      yield `${"\n".repeat(number - lastRow - 1)}${line || '""'}\n`;
      lastRow = number;
    }
  }
}

function* encoded(lines: Iterable<string>): Generator<Uint8Array> {
  const encoder = new TextEncoder();
  let text = "";
  for (const line of lines) {
    text += line;
    if (line !== "" && text.length < 1 << 16) continue;
    yield encoder.encode(text);
    text = "";
  }
  yield encoder.encode(text);
}

/** Unlike in CSV, no 0.0 sets a number apart from the heading 0. Over one long row, such headings are its index. */
const startsLikeHeader = (table: Table): boolean =>
  table.rows > (table.columns < 3 ? 1 : 2) && table.row(0).every((value, k) => value === k);

export async function readSheet(
  { name, mayBePandas }: { name: string; mayBePandas: boolean },
  sheet: Member,
  strings: string[],
  limit: SizeLimit,
  { control }: Unpacking,
): Promise<Table> {
  try {
    const outline: Outline = {};
    const lines = linesOf(sheet, strings, outline);
    const table = await readText(new ByteStream({ chunks: encoded(lines) }, control), limit);
    if (table instanceof Map) throw new InputError("It holds JSON. Save that as a file of its own.");
    const gap = (table.rows > 1 && outline.gapAbove) || outline.gap;
    // Only an index shows that no value is lost.
    if (gap && !findIndex(table))
      throw new InputError(`Row ${gap}: the row is empty. Write 0 if it is zero, or else remove it.`);
    if (table.line === outline.top && startsLikeHeader(table)) {
      if (mayBePandas) {
        throw new InputError(
          `Row ${table.line}: this could be numbers, or the header that pandas gives unnamed columns. Put a name above ` +
            'the numbers, as DataFrame({"c": c}).to_excel does, or save with the index and the header.',
        );
      }
      table.notes.push(
        `Row ${table.line} of the sheet ${quote(name)} was read as numbers, but pandas heads columns so. ` +
          "If it is a header, remove it. A name above the numbers settles it.",
      );
    }
    return table;
  } catch (error) {
    if (!(error instanceof InputError)) throw error;
    const message = error.message.replace(/^Line /, "Row ");
    throw new InputError(`Sheet ${quote(name)}: ${message}`);
  }
}
