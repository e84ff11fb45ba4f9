// A signal in a container, whose times, places or frequencies are an array of their own beside it.
import { AXIS_NAME } from "../columns.js";
import type { Request } from "../document.js";
import { Table } from "../table.js";
import type { JsonObject } from "../text/json.js";
import { isReadable, pathOf, readChosen } from "./choose.js";
import { type Entry, leafOf, type Readable } from "./entry.js";

const sizeOf = ({ shape }: Readable): number => shape?.reduce((product, side) => product * side, 1) ?? 0;

export async function readWithAxis(entries: Entry[], request: Request): Promise<Table | JsonObject> {
  const arrays = entries.filter(isReadable);
  const isAxis = (array: Readable): boolean =>
    AXIS_NAME.test(leafOf(array.name).toLowerCase()) &&
    array.name !== pathOf(request.key ?? "") &&
    arrays.some((other) => !AXIS_NAME.test(leafOf(other.name).toLowerCase()) && sizeOf(other) === sizeOf(array));
  const axes: Entry[] = arrays.filter((array) => sizeOf(array) > 1 && isAxis(array));
  const others = entries.filter((entry) => !axes.includes(entry));
  const table = await readChosen(others, request);
  if (!(table instanceof Table) || Math.min(table.rows, table.columns) > 1) return table;
  const [axis, rival] = axes.filter(isReadable).filter((array) => sizeOf(array) === table.re.length);
  if (axis && !rival) {
    const { re, im } = await axis.read(request.limit);
    if (!im) table.axis = { name: leafOf(axis.name).toLowerCase(), values: re };
  }
  return table;
}
