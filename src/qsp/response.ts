// The polynomial that angles produce, in the form of Problem.b, by the fast forward transform.
import { type Context, pause, withSpace } from "../engine/context.js";
import type { Rows, Values } from "../engine/engine.js";
import { passesFor } from "../engine/lists.js";
import { transformSize, type Workspace, withScratch } from "../engine/rows.js";
import { forward, type Layers } from "../nlft/forward.js";
import { type Pair, pairOfSpectra, transformPair } from "../nlft/pair.js";
import { multiply } from "../nlft/series.js";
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

export function circuitsOf(lists: readonly Canonical[]): Circuits {
  const degree = lists.reduce((most, angles) => Math.max(most, degreeOf(angles)), 0);
  // Each list is taken through all its passes while it is in cache.
  const halves: Layers[] = [];
  for (const angles of lists) {
    if (!isSymmetric(angles)) break;
    halves.push(layersOfHalf(angles));
  }
  if (halves.length === lists.length) return { form: "half", degree, layers: halves };
  return { form: lists[0] instanceof Float64Array ? "qsp" : "gqsp", degree, layers: lists.map(layersOfAngles) };
}

/** Writes the responses to `to`, and gives how far rounding may have moved them. `direct` is as for `forward`. */
export function multiplyOut(context: Context, to: Rows, { form, layers }: Circuits, direct = false): Promise<number> {
  const { engine } = context;
  return withScratch(engine, to, async (space) => {
    const product = await forward(context, space, layers, direct);
    let rows = product.b;
    const over = product.squaredNorm;
    if (form === "half") rows = await productOfEntries(context, space, product, to.length);
    else engine.map(over, over, "sqrt");
    const part = { rows, over, scale: form === "qsp" ? 0.5 : 1 };
    engine.combine(to, part, form === "gqsp" ? undefined : { ...part, reversed: true });
    // Both a and b carry the rounding of the half's product.
    return (form === "half" ? Math.SQRT2 : 1) * product.rounding;
  });
}

function productOfEntries(context: Context, space: Workspace, pair: Pair, length: number): Promise<Rows> {
  const { engine } = context;
  const rows = space.dirtyRows(length);
  return withScratch(engine, rows, async (scratch) => {
    const spectra = pairOfSpectra(scratch, transformSize(length));
    transformPair(engine, spectra, pair);
    await pause(context);
    multiply(engine, rows, 0, spectra.a, spectra.b);
    return rows;
  });
}

export interface Response {
  readonly polynomial: Values;
  /** How far rounding may have moved it. */
  readonly rounding: number;
}

/** The response of one list. On a GPU, the host checks it. */
export function responseOf(context: Context, angles: Canonical, direct = false): Promise<Response> {
  const circuits = circuitsOf([angles]);
  const [layers] = circuits.layers;
  return withSpace(context, layers.gamma, 1, async (space) => {
    await pause(context);
    const rows = space.dirtyRows(circuits.degree + 1);
    const rounding = await multiplyOut(context, rows, circuits, direct);
    const [polynomial] = await context.engine.read(rows);
    await pause(context);
    const [seen] = await spotCheck(context, circuits.form, [{ layers, b: polynomial }]);
    confirm(context, seen, 4 * rounding, rows.length);
    return { polynomial, rounding };
  });
}
