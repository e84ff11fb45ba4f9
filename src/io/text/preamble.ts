// What may come before the numbers: comments, titles, a header, and the name in an assignment.
// A line is passed over only if it cannot be a damaged row of numbers: losing one would shift every coefficient.
import { atBrackets } from "./brackets.js";
import { textColumnsAt } from "./delimited.js";
import { spellWhole } from "./number.js";
import { COLUMN_NAME } from "./records.js";
import { quote, type Scanner } from "./scanner.js";

const ASSIGNMENT = /(?:(?:const|let|var) )?[A-Za-z_\u0370-\u03ff][\w.]{0,60}(?:\[\d+\])? *(?::?=|<-|:) */y;
const LABEL = /"?[A-Za-z_][\w ]{0,60}"?[,;\t] */y;
/** Julia's heading, a ruled line, a Markdown fence, and a row of empty cells. */
const ALWAYS_SKIPPED = /^(?:\d+(?:-element|×\d+) [A-Z].*:|[-=_* ]{3,}|```\w*|[,; \t]*|""(?:[,;\t]"")+)$/;
/** pandas numbers the columns that have no names. */
export function isPandasHeader(line: string): boolean {
  if (!/^(?:"")?[,;\t]"?0/.test(line)) return false;
  return splitCells(line).every((cell, k) => cell === (k === 0 ? "" : String(k - 1)));
}

export const VALUE_WORD =
  /^(?:nan|inf|infinity|none|null|na|n\/a|true|false|missing|[OoIl]|[OoIleE][-+]?\d+|\S*[(./*^]\S*\d\S*|\S*\d[./*^]\S*)$/i;

/** The cells of a header or title, unquoted. */
export function splitCells(line: string): string[] {
  const cells = line.split(/[,;\t]/.test(line) ? /[,;\t]/ : / +/).map((cell) => cell.replace(/["']/g, "").trim());
  while (cells.at(-1) === "") cells.pop();
  return cells;
}

const isNumber = (text: string): boolean => spellWhole(text, true) !== undefined;

/** Moves the cursor to the first number or bracket. Returns the line before it, which may name the columns. */
export async function skipPreamble(scanner: Scanner): Promise<string> {
  let header = "";
  while (await scanner.fill()) {
    const start = scanner.at;
    const raw = scanner.peek(/[^\n]{0,4096}/y)?.[0] ?? "";
    const line = raw.trim();
    if (raw.length === 4096 && isPandasHeader(raw.replace(/[,;\t][^,;\t]*$/, ""))) return skipLongHeader(scanner);
    if (isPandasHeader(raw) && scanner.peek(/.*\n"?(?:0"?[,;\t]|[A-Za-z])/y)) {
      header = raw.replace(/\d+/g, "column$&");
    } else if (!ALWAYS_SKIPPED.test(line)) {
      if (header && textColumnsAt(scanner, header)) return header;
      scanner.take(/[ \t]+/y);
      if (await scanner.skipComment()) {
        const remark = line.replace(/^[#%]+ */, "");
        // A comment is a header, as numpy.savetxt writes one, only if it has no other words than names of columns.
        if (remark !== "" && splitCells(remark).every((cell) => COLUMN_NAME.test(cell))) header = remark;
        continue;
      }
      if (scanner.take(ASSIGNMENT) && atBrackets(scanner)) return "";
      scanner.at = start + raw.length - raw.trimStart().length;
      if (atBrackets(scanner)) return "";
      if (!isWords(line)) return header;
      if (endsInNumbers(line)) return skipLabel(scanner, line);
      header = raw;
    }
    scanner.at = start + raw.length;
    if (raw.length === 4096 && line !== "") throw scanner.error(`${quote(line)} is not a list of numbers.`);
    scanner.take(/\n+/y);
  }
  return header;
}

/** pandas' header over one long row, and the label of that row. */
async function skipLongHeader(scanner: Scanner): Promise<string> {
  while ((await scanner.fill()) && scanner.take(/[^\n]+/y));
  if (scanner.take(/\n"?0"?[,;\t]/y)) return "";
  throw scanner.error("pandas' header must have one row under it, labelled 0. Or save with header=False, index=False.");
}

function isWords(line: string): boolean {
  const first = splitCells(line).find((cell) => cell !== "") ?? "";
  if (!/^[A-Za-z_\u00c0-\u1fff\u3040-\ud7ff]|^\ufffd+[A-Za-z\ufffd]/.test(first)) return false;
  if (/^(?:np\.|numpy\.|mpf\(|Decimal\(|[\w.]+\(?\[[-+.\d])/.test(first) || isNumber(first)) return false;
  const isAlone = !/[\s,;]/.test(line);
  return !(VALUE_WORD.test(first.slice(0, 40)) && (isAlone || splitCells(line).slice(1).some(isNumber)));
}

/** As `c = 0, 0.5` and `degree: 3` do, but not `Table 1`. */
export function endsInNumbers(line: string): boolean {
  const words = line.split(/[\s,;:="]+/).filter((word) => word !== "");
  if (words.length < 2 || !isNumber(words[words.length - 1])) return false;
  if (words.length === 2) return !/^[A-Za-z]+ [1-9]\d*[,;\t]*$/.test(line);
  return isNumber(words[words.length - 2]);
}

/** Words before numbers are a label if that line is all there is. Otherwise they may be a title. */
function skipLabel(scanner: Scanner, line: string): string {
  const isLastLine = !/\n\s*[^\s#%]/.test(scanner.text.slice(scanner.at));
  if (isLastLine && (scanner.take(ASSIGNMENT) || scanner.take(LABEL))) return "";
  throw scanner.error(
    `${quote(line)} mixes words and numbers. Put # before a title, and remove labels from the numbers.`,
  );
}
