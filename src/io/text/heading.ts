// What instruments and scripts write above a signal: settings, the names of the columns, and perhaps a row of units.
import { AXIS_NAME, IMAGINARY_NAME, REAL_NAME } from "../columns.js";
import type { Table } from "../table.js";
import { endsInNumbers, isPandasHeader, splitCells, VALUE_WORD } from "./preamble.js";
import { COLUMN_NAME } from "./records.js";
import { quote, type Scanner } from "./scanner.js";

const LONGEST = 2 ** 15;
const COMMENT_MARK = /^\s*(?:[#%]+|\/\/) */;
const NUMBERS = /^[\s",;(]*[-+]?\.?\d/;
const WORDS = /^[\s",;]*[\p{L}\ufffd]/u;
const UNIT = /^(?:\([^()\d]+\)|\[[^[\]\d]+\]|[fpnuµμ\ufffdmkgt]?(?:s|hz|v)|[nuµμcmk]m|sec|seconds?|volts?)$/;
/** Rigol's row of units, under "X,CH1,Start,Increment": X is the number of the row. */
const SEQUENCE = /^sequence,/i;
const NAMED_UNIT = /[([/_ ](?:[fpnuµμm]s|[kmgt]hz)\b/i;

/** The lines above the numbers, less the blank ones. */
export type Heading = string[];

const cellsOf = (line: string): string[] => splitCells(line.replace(COMMENT_MARK, "").toLowerCase());

const isMixed = (line: string): boolean => !COMMENT_MARK.test(line) && endsInNumbers(line.trim());

function isUnits(line: string): boolean {
  const cells = cellsOf(line).filter((cell) => cell !== "");
  return cells.length > 1 && cells.every((cell) => UNIT.test(cell));
}

/** Not a list that starts here, nor a row of numbers whose first is damaged. */
function isHeading(line: string): boolean {
  if (COMMENT_MARK.test(line)) return !/^\s*#(?:N\/?[AV]|[A-Z/0]+[!?]|##)/.test(line);
  if (isUnits(line) || /^i[,;\t ]+q\s*$/i.test(line)) return true;
  if (!WORDS.test(line) || /[([{](?:\s*[-+.\d]|[^)\]}]*$)/.test(line)) return false;
  const first = splitCells(line).find((cell) => cell !== "") ?? "";
  return !VALUE_WORD.test(first.slice(0, 40)) || first.length > 8;
}

/** Moves the cursor past the heading, if there is one with rows of numbers right under it. */
export async function takeHeading(scanner: Scanner): Promise<Heading> {
  await scanner.fill();
  const lines = scanner.text.slice(scanner.at, scanner.at + LONGEST).split("\n");
  const heading: Heading = [];
  let length = 0;
  for (const [k, line] of lines.slice(0, -1).entries()) {
    if (isPandasHeader(line) && /^"?[-\d]/.test(lines[k + 1])) heading.push(line.replace(/\d+/g, "column$&"));
    else if (NUMBERS.test(line)) break;
    else if (isHeading(line)) heading.push(line);
    else if (!/^[\s",;]*$/.test(line)) return [];
    length += line.length + 1;
  }
  const first = scanner.text.slice(scanner.at + length, scanner.at + length + 100);
  // Some instruments write their settings beside the first rows of numbers, which must not be lost with them.
  if (!NUMBERS.test(first) || (/^[,;\t]/.test(first) && heading.some(isMixed))) return [];
  // Right above the numbers, such a line may be one of them.
  const last =
    scanner.text
      .slice(scanner.at, scanner.at + length)
      .split("\n")
      .at(-2) ?? "";
  if (isMixed(last) && !SEQUENCE.test(last)) return [];
  scanner.at += length;
  return heading;
}

/** The line that the readers of tables may take for the header. */
export function headerIn(heading: Heading): string {
  const last = heading.findLast((line) => !COMMENT_MARK.test(line)) ?? "";
  return isUnits(last) || endsInNumbers(last.trim()) ? "" : last;
}

/** Between spaces, a name may have several words, or a unit after it. */
function namesIn(line: string, columns: number): string[] | undefined {
  const text = line.replace(COMMENT_MARK, "").toLowerCase().replaceAll('"', "").trim();
  const ways = [cellsOf(line), text.split(/\s{2,}/), text.split(/\s+(?![\s([])/)];
  return ways.find((names) => names.length === columns);
}

const isKnown = (name: string): boolean =>
  [AXIS_NAME, REAL_NAME, IMAGINARY_NAME, COLUMN_NAME].some((pattern) => pattern.test(name));

function namesFor({ columns, names }: Table, heading: Heading): string[] | undefined {
  const [last = "", above = ""] = heading.toReversed();
  const found = namesIn(last, columns);
  if (found && isUnits(last)) {
    const titles = namesIn(above, columns);
    const units = found.map((unit) => unit.replace(/^[([]|[)\]]$/g, "").replace("\ufffd", "µ"));
    return titles?.map((title, k) => (units[k] ? `${title} (${units[k]})` : title)) ?? units;
  }
  if (SEQUENCE.test(last)) return ["index", ...cellsOf(above).slice(1, columns)];
  // A title or a remark may have as many words as there are columns.
  return names ?? (found?.some(isKnown) && !endsInNumbers(last.trim()) ? found : undefined);
}

/** Names the columns, and notes what in the heading may matter and was not used. */
export function applyHeading(table: Table, heading: Heading): void {
  const names = namesFor(table, heading);
  if (names?.length === table.columns) table.names = names;
  const mixed = (isUnits(heading.at(-1) ?? "") ? heading.slice(0, -2) : heading).findLast(isMixed);
  const unit = table.names?.some((name) => NAMED_UNIT.test(` ${name}`))
    ? undefined
    : heading.findLast((line) => NAMED_UNIT.test(line.replace(/[,;\t]/g, " ")) && !/\d/.test(line));
  const unused = unit ?? mixed;
  if (unused) table.notes.push(`What stands above the numbers was not used, such as ${quote(unused.trim())}.`);
}
