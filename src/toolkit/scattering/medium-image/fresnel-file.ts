// The rows of a file from the Institut Fresnel's first database (Belkebir and Saillard, Inverse Problems 17, 2001).
import { InputError } from "../../../errors.js";
import { quote } from "../../../parameters/wording.js";

export const [SOURCES, RECEIVERS] = [36, 72];

/** Indices count from 0. The fields are as in the file: time goes as exp(+iωt). */
export interface FresnelRow {
  readonly source: number;
  readonly receiver: number;
  readonly gigahertz: number;
  readonly total: readonly [re: number, im: number];
  readonly incident: readonly [re: number, im: number];
}

const COLUMNS = 7;
const LAYOUT = "source, receiver, GHz, and the real and imaginary parts of the total and of the incident field";
const NUMBER = /^[-+]?(\d+(\.\d*)?|\.\d+)(e[-+]?\d+)?$/;
/** Far more than a row needs. */
const LONGEST_ROW = 1000;

function refuse(cause: string): never {
  throw new InputError(`fresnel cannot be read: ${cause}.`, "fresnel");
}

/** A comma parts the cells only if nothing else does. Otherwise it is a decimal point. */
function cellsOf(line: string): string[] {
  const plain = line.toLowerCase().replaceAll('"', "").replaceAll("\u2212", "-");
  const split = (between: RegExp): string[] => plain.split(between).filter((cell) => cell !== "");
  const spaced = split(/[\s;|]/);
  const isDecimal = spaced.length === COLUMNS && spaced.every((cell) => !/^,|,$/.test(cell));
  const cells = isDecimal ? spaced.map((cell) => cell.replace(",", ".")) : split(/[\s;|,]/);
  // Fortran's exponent.
  return cells.map((cell) => cell.replace(/(?<=[\d.])d/, "e"));
}

/** Whether the three cells before the last have exponents of one width, and the last stops short of that. */
function isCutShort(cells: string[]): boolean {
  const [last, ...others] = cells
    .slice(3)
    .reverse()
    .map((cell) => /e.*/.exec(cell)?.[0].length ?? 0);
  return others.every((width) => width === others[0]) && last < others[0];
}

function indexOf(value: number, what: string, most: number, line: number): number {
  if (Number.isInteger(value) && value >= 1 && value <= most) return value - 1;
  return refuse(`line ${line} has the ${what} ${value}, and the 2001 layout numbers them 1 to ${most}`);
}

export function readFresnelRows(text: string, warn: (message: string) => void): FresnelRow[] {
  const rows: FresnelRow[] = [];
  const seen = new Map<string, number>();
  let line = 0;
  for (const [whole, content] of text.matchAll(/([^\r\n]*)(?:\r\n?|\n|$)/g)) {
    line++;
    // Trimming takes a byte order mark too, and DOS ends a file with control-Z.
    const trimmed = content.replaceAll("\x1a", "").trim();
    if (trimmed === "" || /^[#%!]/.test(trimmed)) continue;
    const cells = cellsOf(trimmed.slice(0, LONGEST_ROW));
    if (cells.length === 0) continue;
    const numbers = cells.map((cell) => (NUMBER.test(cell) ? Number(cell) : Number.NaN));
    if (cells.length !== COLUMNS || !numbers.every(Number.isFinite) || trimmed.length > LONGEST_ROW) {
      // A field that is NaN was not measured.
      const isGap =
        cells.length === COLUMNS && cells.every((cell, k) => Number.isFinite(numbers[k]) || (k > 2 && cell === "nan"));
      // What comes before the first row is a header, unless it has the fields of a row.
      const fractions = numbers.filter((number) => Number.isFinite(number) && !Number.isInteger(number));
      if (isGap || (rows.length === 0 && fractions.length < 3)) continue;
      refuse(`line ${line}, ${quote(trimmed)}, is not ${COLUMNS} numbers: ${LAYOUT}`);
    }
    if (whole === content && isCutShort(cells)) {
      warn(`The Fresnel file ends in the middle of a number, so its line ${line} is left out.`);
      continue;
    }
    const [source, receiver] = [
      indexOf(numbers[0], "source", SOURCES, line),
      indexOf(numbers[1], "receiver", RECEIVERS, line),
    ];
    const gigahertz = numbers[2];
    if (!(gigahertz >= 0.1 && gigahertz <= 100))
      refuse(`line ${line} has the frequency ${gigahertz}, which is not in GHz`);
    const key = `${source} ${receiver} ${gigahertz}`;
    if (seen.has(key)) refuse(`lines ${seen.get(key)} and ${line} have the same source, receiver and frequency`);
    seen.set(key, line);
    rows.push({ source, receiver, gigahertz, total: [numbers[3], numbers[4]], incident: [numbers[5], numbers[6]] });
  }
  if (rows.length === 0) refuse(`it has no line of ${COLUMNS} numbers: ${LAYOUT}`);
  return rows;
}
