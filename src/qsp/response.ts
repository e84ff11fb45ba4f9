// The polynomial that angles produce, in the form of Problem.b, by the fast forward transform.
import type { Control } from "../control.js";
import { type Context, isOnHost, pause, withSpace } from "../engine/context.js";
import type { Rows, Values } from "../engine/engine.js";
import { passesFor } from "../engine/lists.js";
import { Workspace } from "../engine/rows.js";
import { forward, type Layers } from "../nlft/forward.js";
import { coherentRounding } from "../nlft/rounding.js";
import { multiplyWhole } from "../nlft/series.js";
import { degreeOf, layersOfAngles, layersOfHalf } from "./angles.js";
import type { Canonical } from "./conventions/index.js";
import { confirm, spotCheck } from "./spot-check.js";

/**
 * How a response comes from the matrix (a, b) of some layers. For `gqsp` it is b, and for `qsp` the symmetric part of
 * b. For `half`, the layers are the first half of symmetric phases, and it is a b plus its reverse.
 */
export type Form = "gqsp" | "qsp" | "half";

/** Lists of angles, ready to be multiplied out. QSP lists all have the one degree; GQSP lists have at most that. */
export interface Circuits {
  readonly form: Form;
  readonly degree: number;
  readonly layers: readonly Layers[];
}

function isSymmetric(angles: Canonical): angles is Float64Array {
  return angles instanceof Float64Array && passesFor(angles.length).isPalindrome(angles);
}

export async function circuitsOf(lists: readonly Canonical[], control: Control): Promise<Circuits> {
  const degree = lists.reduce((most, angles) => Math.max(most, degreeOf(angles)), 0);
  // Each list is taken through all its passes while it is in cache.
  const halves: Layers[] = [];
  for (const angles of lists) {
    if (!isSymmetric(angles)) break;
    halves.push(await layersOfHalf(angles, control));
  }
  if (halves.length === lists.length) return { form: "half", degree, layers: halves };
  const layers: Layers[] = [];
  for (const angles of lists) layers.push(await layersOfAngles(angles, control));
  return { form: lists[0] instanceof Float64Array ? "qsp" : "gqsp", degree, layers };
}

/** A half's rounding is in both a and b. */
export const roundingIn = (form: Form, ofProduct: number): number => (form === "half" ? Math.SQRT2 : 1) * ofProduct;

/** The responses in new rows of `space`, and how far rounding may have moved them. `direct` is as for `forward`. */
export function multiplyOut(
  context: Context,
  space: Workspace,
  { form, degree, layers }: Circuits,
  direct = false,
): Promise<{ rows: Rows; rounding: number }> {
  const { engine } = context;
  return new Workspace(engine, space.field, space.count).use(async (scratch) => {
    const product = await forward(context, scratch, layers, direct);
    const over = product.squaredNorm;
    const entry = form === "half" ? scratch.dirtyRows(degree + 1) : product.b;
    if (form === "half") await multiplyWhole(context, entry, product.a, product.b);
    else engine.map(over, over, "sqrt");
    const [rows, part] = [space.dirtyRows(degree + 1), { rows: entry, over, scale: form === "qsp" ? 0.5 : 1 }];
    engine.combine(rows, part, form === "gqsp" ? undefined : { ...part, reversed: true });
    await pause(context);
    return { rows, rounding: roundingIn(form, product.rounding) };
  });
}

export interface Response {
  readonly polynomial: Values;
  /** How far rounding may have moved it. */
  readonly rounding: number;
}

/** The response of one list. On a GPU, the host checks it. */
export async function responseOf(context: Context, angles: Canonical, direct = false): Promise<Response> {
  const circuits = await circuitsOf([angles], context.control);
  const [layers] = circuits.layers;
  return withSpace(context, layers.gamma, 1, async (space) => {
    await pause(context);
    const { rows, rounding: usual } = await multiplyOut(context, space, circuits, direct);
    const rounding = usual + roundingIn(circuits.form, coherentRounding(context, layers));
    const [polynomial] = await context.engine.read(rows);
    await pause(context);
    const [seen] = isOnHost(context) ? [] : await spotCheck(context, circuits.form, [{ layers, b: polynomial }]);
    confirm(context, seen, 4 * rounding, rows.length);
    return { polynomial, rounding };
  });
}
