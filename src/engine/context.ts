// What an algorithm is handed: where to run, and whom to tell about progress.
import type { Control } from "../control.js";
import type { Engine, Rows, Values } from "./engine.js";
import { head, slice, Workspace } from "./rows.js";
import { recycle } from "./spares.js";
import { pack, subarray } from "./values.js";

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

export const isOnHost = ({ engine, host }: Context): boolean => engine === host;

/** A point between operations at which progress is reported and an abort takes effect. */
export function pause(context: Context, fraction?: number): Promise<void> {
  const { engine, control } = context;
  return engine.pace(control)?.then(() => control.checkpoint(fraction)) ?? control.checkpoint(fraction);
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

/** Writes one of `list` to each row, cut or padded with zeros. */
export function writeAll(engine: Engine, to: Rows, list: readonly Values[]): void {
  if (list.length === 1) {
    const given = Math.min(to.length, list[0].re.length);
    engine.write(head(to, given), subarray(list[0], 0, given));
    if (given < to.length) engine.fill(slice(to, given), 0);
    return;
  }
  const packed = pack(list, to.length);
  engine.write(to, packed);
  recycle(packed);
}

/** As `writeAll`, for real lists that read the same backwards. Where they fill their rows, half of each is sent. */
export function writePalindromes(engine: Engine, to: Rows, list: readonly Values[]): void {
  const half = list.every(({ re }) => re.length === to.length) ? to.length >> 1 : 0;
  writeAll(engine, head(to, to.length - half), list);
  if (half > 0) engine.combine(slice(to, to.length - half), { rows: head(to, half), reversed: true });
}
