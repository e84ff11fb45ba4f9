// The lists in a JSON object and the columns of a table, which a key can name as it does a container's arrays.
import { InputError } from "../../errors.js";
import { AXIS_NAME, findIndex, isIndexName, withoutRowLabels } from "../columns.js";
import type { Request } from "../document.js";
import { asTable } from "../fields.js";
import type { Table } from "../table.js";
import type { JsonObject } from "../text/json.js";
import { quote } from "../text/scanner.js";
import { type Entry, NOT_NUMBERS } from "./entry.js";

export function listFields(object: JsonObject, prefix = ""): Entry[] {
  return [...object].flatMap(([field, value]): Entry[] => {
    const name = prefix + field;
    const table = asTable(typeof value === "number" && Number.isFinite(value) ? new Map([["0", value]]) : value);
    if (table)
      return [{ name, shape: table.columns > 1 ? [table.rows, table.columns] : [table.rows], read: async () => table }];
    if (value instanceof Map) return listFields(value, `${name}/`);
    return [{ name, refusal: NOT_NUMBERS, text: () => (typeof value === "string" ? value : "") }];
  });
}

/** The column that is headed `key`, beside the index if there is one. For a signal, its two parts too, beside the axis. */
export function pickColumn(whole: Table, key: string, wanted: Request["wanted"]): Table {
  const table = withoutRowLabels(whole);
  const { names = [] } = table;
  const named = (suffix: string): number => names.indexOf(key.toLowerCase() + suffix);
  const axis = wanted === "signal" ? names.findIndex((name) => AXIS_NAME.test(name)) : -1;
  let column = named("");
  if (column < 0 && wanted === "signal") {
    const parts = [named("_re"), named("_im")];
    if (!parts.includes(-1)) return table.select(axis < 0 ? parts : [axis, ...parts]);
    column = names.findIndex((name) => name.replace(/ *[([].*/, "") === key.toLowerCase());
    if (names.findLastIndex((name) => name.replace(/ *[([].*/, "") === key.toLowerCase()) !== column) column = -1;
  }
  if (column < 0) {
    const listed = names.filter(Boolean).slice(0, 20).map(quote).join(", ");
    const advice = listed ? `Its columns are ${listed}.` : "It holds one table, with no names: leave out the key.";
    throw new InputError(`The file has nothing named ${quote(key)}. ${advice}`, "key");
  }
  if (axis >= 0) return table.select(axis === column ? [column] : [axis, column]);
  // An index that does not count stays, so that its gaps are refused.
  const index = findIndex(table)?.column ?? table.names?.findIndex(isIndexName) ?? -1;
  return table.select(index < 0 || index === column ? [column] : [index, column]);
}
