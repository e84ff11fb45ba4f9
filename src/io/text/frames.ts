// Data frames as JSON: a list of records, a record to a line, and pandas' orientations "columns" and "split".
import { InputError } from "../../errors.js";
import { Table } from "../table.js";
import { type Json, type JsonObject, JsonReader } from "./json.js";
import { type Cell, findTextColumns, Records } from "./records.js";
import { quote, type Scanner } from "./scanner.js";

/** An object with only these fields is a complex number, which a list of numbers may hold. */
const COMPLEX_NUMBER = /\[\s*\{(?:\s*"(?:re|im|real|imag|@type)"\s*:[^,{}[\]]*,?){2,3}\s*\}/y;
const LIST_OF_RECORDS = /\[\s*\{\s*["'][^"'\n]*["']\s*:/y;
const RECORD_TO_A_LINE = /\{"[^\n[]{1,4000}\}\n+\{"/y;

export const atRecords = (scanner: Scanner): boolean =>
  (scanner.peek(LIST_OF_RECORDS) !== null && !scanner.peek(COMPLEX_NUMBER)) || scanner.peek(RECORD_TO_A_LINE) !== null;

function cellOf(value: Json | undefined): Cell {
  if (typeof value === "number" || typeof value === "string") return value;
  if (value instanceof Map) {
    const [re, im] = [value.get("re") ?? value.get("real"), value.get("im") ?? value.get("imag")];
    if (typeof re === "number" && typeof im === "number") return { re, im };
  }
  return value === null || value === undefined ? "" : typeof value === "boolean" ? String(value) : "a list or object";
}

/** Records that are read before the columns of text are told from the others. */
const SAMPLE = 100;

export async function readRecords(scanner: Scanner): Promise<Table> {
  const isList = scanner.take(/\[/y) !== null;
  const next = async (): Promise<JsonObject | undefined> => {
    if (!(await scanner.skipBlank()) && !isList) return undefined;
    if (isList && scanner.take(/\]/y)) return undefined;
    const record = await new JsonReader(scanner).read();
    if (!(record instanceof Map)) throw scanner.error("every item of a list of records must be an object.");
    scanner.take(/\s*,/y);
    return record;
  };
  const sample: { record: JsonObject; line: number }[] = [];
  let record = await next();
  for (; record && sample.length < SAMPLE; record = await next()) sample.push({ record, line: scanner.line });
  const names = [...new Set(sample.flatMap(({ record }) => [...record.keys()]))];
  const cellsOf = (each: JsonObject): Cell[] => names.map((name) => cellOf(each.get(name)));
  const isText = findTextColumns(
    names,
    sample.map(({ record }) => cellsOf(record)),
  );
  const records = new Records(scanner, names, isText);
  let count = 0;
  const add = (each: JsonObject, line?: number): void => {
    const error = (cause: string): Error => scanner.error(`in record ${count}, ${cause}`, line);
    count++;
    const stray = [...each.keys()].find((name) => !names.includes(name));
    if (stray !== undefined) throw error(`${quote(stray)} is a field that the first records lack.`);
    records.add(cellsOf(each), error);
  };
  for (const each of sample) add(each.record, each.line);
  for (; record; record = await next()) add(record);
  return records.toTable();
}

/** Fields that make an object a polynomial or angles, whose lists may be typed arrays as JSON.stringify writes them. */
const DOCUMENT_FIELD = /^(?:format|gqsp|phases|angles|coefficients|coeffs|coefs?|chebyshev|monomial)$/;

function framesRows(object: JsonObject): { names: string[]; rows: Cell[][] } | undefined {
  const [names, data] = [object.get("columns"), object.get("data")];
  const listOf = (list: Json | undefined): Json[] | undefined => {
    if (!(list instanceof Table)) return Array.isArray(list) ? list : undefined;
    if (list.layout !== "list") return Array.from({ length: list.rows }, (_, k) => Array.from(list.row(k)));
    return Array.from(list.re, (re, k) =>
      list.im
        ? new Map([
            ["re", re],
            ["im", list.im[k]],
          ])
        : re,
    );
  };
  const [header, rows] = [listOf(names), data instanceof Table && data.im ? undefined : listOf(data)];
  if (header && rows) return { names: header.map(String), rows: rows.map((row) => (listOf(row) ?? [row]).map(cellOf)) };

  const columns = [...object.values()].filter((column) => column instanceof Map);
  const labels = [...(columns[0]?.keys() ?? [])];
  const isFrame =
    columns.length === object.size && labels.length > 0 && labels.every((label, k) => label === String(k));
  if (!isFrame || columns.some((column) => column.size !== labels.length)) return undefined;
  if (object.size === 1 && DOCUMENT_FIELD.test([...object.keys()][0])) return undefined;
  return { names: [...object.keys()], rows: labels.map((label) => columns.map((column) => cellOf(column.get(label)))) };
}

/** The table in `object`, if it is a data frame. */
export async function frameOf(object: JsonObject, scanner: Scanner): Promise<Table | undefined> {
  const frame = framesRows(object);
  if (!frame) return undefined;
  const { names, rows } = frame;
  const records = new Records(scanner, names, findTextColumns(names, rows.slice(0, SAMPLE)));
  rows.forEach((row, k) => {
    records.add(row, (cause) => new InputError(`Row ${k + 1} of the data frame: ${cause}`));
  });
  if (rows.length === 0) throw new InputError("The data frame is empty: it has no numbers.");
  return records.toTable();
}
