// CSV and TSV with a header and columns of text, read cell by cell. Tables of numbers alone take the quicker lines.ts.
import type { Table } from "../table.js";
import { findTextColumns, isNumeric, Records } from "./records.js";
import type { Scanner } from "./scanner.js";

const SAMPLE_CHARACTERS = 1 << 14;

export interface Delimited {
  separator: string;
  names: string[];
  isText: boolean[];
}

/** A row, whose quoted cells may hold line breaks. A quotation mark that is never closed is a plain character. */
const ROW = /(?:"[^"]{0,10000}"(?![^",;\t\n ])|[^\n]){1,20000}/y;

function cellsOf(row: string, separator: string): string[] {
  if (!row.includes('"')) return row.split(separator).map((cell) => cell.trim());
  const cell = new RegExp(`(?: *"((?:[^"]|"")*)" *|([^${separator}]*))${separator}`, "gy");
  return Array.from((row + separator).matchAll(cell), ([, quoted, plain]) => (quoted ?? plain).trim());
}

const isPassedOver = (row: string): boolean => /^\s*(?:#(?!N\/A|[A-Z/0]+[!?])|%|```)|^[\s,;"]*$/.test(row);

/** How to read the rows at the cursor, if `header` names their columns and some of those hold text. */
export function textColumnsAt(scanner: Scanner, header: string): Delimited | undefined {
  const separator = ["\t", ";", ","].find((each) => header.includes(each));
  if (!separator) return undefined;
  const names = cellsOf(header, separator);
  while (names.at(-1) === "") names.pop();
  const lineStart = scanner.text.lastIndexOf("\n", scanner.at - 1) + 1;
  const head = scanner.text.slice(lineStart, lineStart + SAMPLE_CHARACTERS);
  const rows = head.match(new RegExp(ROW, "g")) ?? [];
  if (head.length === SAMPLE_CHARACTERS) rows.pop();
  const sample = rows.filter((row) => !isPassedOver(row)).map((row) => cellsOf(row, separator));
  if (!sample[0]?.some(isNumeric) && !sample[0]?.includes("")) return undefined;
  if (sample.some((row) => row.length < names.length) || sample[0].slice(names.length).some(Boolean)) return undefined;
  const isText = findTextColumns(names, sample);
  // A header in the sample means that this one is a title. Empty columns alone are a spreadsheet's padding.
  const hasText = names.some((name, k) => isText[k] && (name !== "" || sample.some((row) => row[k] !== "")));
  const hasNumbers = sample[0].some(isNumeric) || sample[0].every((cell, k) => isText[k] || cell === "");
  return hasText && hasNumbers && isText.includes(false) ? { separator, names, isText } : undefined;
}

export async function readDelimited(scanner: Scanner, { separator, names, isText }: Delimited): Promise<Table> {
  const records = new Records(scanner, names, isText);
  scanner.at = scanner.text.lastIndexOf("\n", scanner.at - 1) + 1;
  while (scanner.at < scanner.refillAt || (await scanner.fill())) {
    const row = scanner.take(ROW)?.[0] ?? "";
    if (scanner.peek(/[^\n]/y)) throw scanner.error("this row is too long.");
    if (!isPassedOver(row)) records.add(cellsOf(row, separator));
    scanner.take(/\n/y);
  }
  return records.toTable();
}
