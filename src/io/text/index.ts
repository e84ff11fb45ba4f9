// Reads any text input: a JSON object, a bracketed list, or lines of numbers.
import { InputError } from "../../errors.js";
import type { ByteStream } from "../bytes.js";
import type { SizeLimit } from "../limits.js";
import type { Table } from "../table.js";
import { atBrackets, BracketReader } from "./brackets.js";
import { readDelimited, textColumnsAt } from "./delimited.js";
import { atRecords, frameOf, readRecords } from "./frames.js";
import { applyHeading, headerIn, takeHeading } from "./heading.js";
import { atObject, type JsonObject, JsonReader } from "./json.js";
import { LineReader } from "./lines.js";
import { skipPreamble, splitCells } from "./preamble.js";
import { quote, Scanner } from "./scanner.js";

/** Saved with no index and no names, a data frame starts like this. */
const PANDAS_NUMBERS = /0(?:,1(?:,2)?)?\n-?\d+\./y;

export async function readText(stream: ByteStream, limit: SizeLimit): Promise<Table | JsonObject> {
  const scanner = new Scanner(stream, limit);
  const heading = limit.array ? await takeHeading(scanner) : [];
  const header = (await skipPreamble(scanner)) || headerIn(heading);
  if (!(await scanner.fill())) {
    const words = header.trim();
    throw new InputError(
      words ? `There are no numbers, only words such as ${quote(words)}.` : "The input is empty: it has no numbers.",
    );
  }
  if (atObject(scanner) && !atRecords(scanner)) {
    const object = (await new JsonReader(scanner).read()) as JsonObject;
    await expectEnd(scanner);
    return (await frameOf(object, scanner)) ?? object;
  }
  const { line } = scanner;
  const mayBePandas = limit.array && line === 1 && scanner.peek(PANDAS_NUMBERS);
  const table = await readTable(scanner, header);
  applyHeading(table, heading);
  if (mayBePandas)
    table.notes.push("Line 1 was read as numbers, but pandas heads columns so. If it is a header, remove it.");
  if (table.rows === 0) throw new InputError("The list is empty: it has no numbers.");
  table.line = line;
  return table;
}

async function readTable(scanner: Scanner, header: string): Promise<Table> {
  if (atRecords(scanner)) {
    const table = await readRecords(scanner);
    await expectEnd(scanner);
    return table;
  }
  const layout = header ? textColumnsAt(scanner, header) : undefined;
  if (layout) return readDelimited(scanner, layout);
  return atBrackets(scanner) ? readBrackets(scanner) : readLines(scanner, header);
}

async function readBrackets(scanner: Scanner): Promise<Table> {
  const reader = new BracketReader(scanner);
  let transposed = false;
  do {
    await reader.read();
    transposed = scanner.take(/\.?'/y)?.[0] === "'";
    scanner.take(/ *[,;]/y);
  } while ((await scanner.skipBlank()) && atBrackets(scanner));
  await expectEnd(scanner);
  const table = await reader.toTable();
  if (transposed && (table.im || table.columns > 1)) {
    throw scanner.error("the ' after the list would conjugate or rearrange it. Remove it, and give the numbers meant.");
  }
  return table;
}

async function readLines(scanner: Scanner, header: string): Promise<Table> {
  // pandas heads an unnamed column with 0, and writes every zero below it as 0.0.
  const head = scanner.text.slice(scanner.at, scanner.at + 4096);
  if (!header && /^0\n(?:-?\d+[.e][-+\de]+\n)+[-+\d.e]*\n*$/.test(head) && /\n-?0\.0(\n|$)/.test(head)) {
    throw scanner.error("this 0 could be a number, or the header that pandas writes. Write it as 0.0, or remove it.");
  }
  const { line } = scanner;
  const names = splitCells(header.toLowerCase());
  const reader = new LineReader(scanner, header, names.length);
  const table = await reader.read();
  while (names.length > table.columns && names[0] === "" && !reader.lacksLastCell) names.shift();
  // A signal's columns are named with their units, which would make a polynomial's header a title.
  const areNames =
    /^\w*(?:[,;\t]\w+)+$/.test(names.join(",")) ||
    (scanner.limit.array && reader.lacksLastCell && names[table.columns] !== "");
  if (names.length > table.columns && areNames && /[,;\t]/.test(header)) {
    const fault = `the header names ${names.length} columns, and the rows have ${table.columns}`;
    throw scanner.error(`${fault}. Are values missing? Put # before a title.`, line);
  }
  // A last column without a name, and not a header that is padded like its rows.
  if (names.length === table.columns - 1 && /[,;\t](?:"")?$/.test(header) && !reader.lacksLastCell) names.push("");
  // pandas prints, and R writes, no name above the index.
  if (names.length === table.columns - 1 && names.length > 1 && table.rows > 1) names.unshift("");
  if (names.length === table.columns && !names.some((name) => /^\d/.test(name))) table.names = names;
  return table;
}

async function expectEnd(scanner: Scanner): Promise<void> {
  scanner.take(/\s*;?\s*(?:```|\cZ)?/y);
  if (!(await scanner.skipBlank())) return;
  const rest = scanner.peek(/[^\n]{1,41}/y)?.[0] ?? "";
  throw scanner.error(`${quote(rest)} follows the closing bracket. Give one list, with nothing after it.`);
}
