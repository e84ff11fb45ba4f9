// What an algorithm is handed: where to run, and whom to tell about progress.
import type { Control } from "../control.js";
import type { Engine, Rows, Values } from "./engine.js";
import { head, slice, Workspace } from "./rows.js";
import { recycle } from "./spares.js";
import { pack } from "./values.js";

export interface Context {
  /** Holds the data and runs the long operations. */
  readonly engine: Engine;
  /** A Float64 engine. It is `engine` itself unless that is a GPU. */
  readonly host: Engine;
  /** Sequential subtrees shorter than this move from `engine` to `host`. */
  readonly hostBelow: number;
  readonly control: Control;
}

/** The same call, on the host alone. */
export function onHost(context: Context): Context {
  return { ...context, engine: context.host, hostBelow: 0 };
}

/** A point between operations at which progress is reported and an abort takes effect. */
export async function pause(context: Context, fraction?: number): Promise<void> {
  await context.engine.pace();
  await context.control.checkpoint(fraction);
}

/** Runs `work` with memory for `count` rows of the field of `like`. */
export function withSpace<T>(
  { engine }: Context,
  like: Values,
  count: number,
  work: (space: Workspace) => Promise<T>,
): Promise<T> {
  return new Workspace(engine, like.im ? "complex" : "real", count).use(work);
}

/** New rows that hold `values`, which has the workspace's rows back to back. */
export function upload(space: Workspace, values: Values): Rows {
  const rows = space.dirtyRows(values.re.length / space.count);
  space.engine.write(rows, values);
  return rows;
}

/** New rows, one for each of `list`, cut or padded with zeros to `length`. */
export function uploadAll(space: Workspace, list: readonly Values[], length: number): Rows {
  const { engine } = space;
  const rows = space.dirtyRows(length);
  const given = list[0].re.length;
  if (list.length === 1 && given <= length) {
    engine.write(head(rows, given), list[0]);
    if (given < length) engine.combine(slice(rows, given), { rows: head(rows, 0) });
  } else {
    const packed = pack(list, length);
    engine.write(rows, packed);
    recycle(packed);
  }
  return rows;
}
