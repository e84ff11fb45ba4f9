// A signal in a container, whose times, places or frequencies are an array of their own beside it.
import { AXIS_NAME } from "../columns.js";
import type { Request } from "../document.js";
import { Table } from "../table.js";
import type { JsonObject } from "../text/json.js";
import { isReadable, listed, named, pathOf, readChosen } from "./choose.js";
import { isDescription } from "./descriptions.js";
import { type Entry, leafOf, type Readable } from "./entry.js";

const sizeOf = ({ shape }: Readable): number => shape?.reduce((product, side) => product * side, 1) ?? 0;

export async function readWithAxis(entries: Entry[], request: Request): Promise<Table | JsonObject> {
  const arrays = entries.filter(isReadable);
  const mayBeAxis = ({ name }: Readable): boolean =>
    AXIS_NAME.test(leafOf(name).toLowerCase()) && name !== pathOf(request.key ?? "");
  const isAxis = (array: Readable): boolean =>
    mayBeAxis(array) && arrays.some((other) => !mayBeAxis(other) && sizeOf(other) === sizeOf(array));
  const axes: Entry[] = arrays.filter((array) => sizeOf(array) > 1 && isAxis(array));
  const others = entries.filter((entry) => !axes.includes(entry));
  const used: Entry[] = [];
  const table = await readChosen(others, request, (chosen) => used.push(...chosen));
  if (!(table instanceof Table)) return table;
  const [axis, rival] = axes.filter(isReadable).filter((array) => sizeOf(array) === table.re.length);
  if (axis && !rival && Math.min(table.rows, table.columns) === 1) {
    const { re, im } = await axis.read(request.limit);
    if (!im) {
      table.axis = { name: leafOf(axis.name).toLowerCase(), values: re };
      used.push(axis);
    }
  }
  // A step, a unit or a setting beside the samples may change what they mean.
  const unread = entries.filter((entry) => !used.includes(entry) && !isDescription(entry.name));
  if (request.key === undefined && unread.length > 0 && used[0] && isReadable(used[0]) && used[0].shape) {
    const list = (some: Entry[]): string => listed(some.map(({ name }) => named(name)));
    request.onWarning?.(
      `Only ${list(used)} of the file ${used.length > 1 ? "were" : "was"} read, and not ${list(unread)}.`,
    );
  }
  return table;
}
