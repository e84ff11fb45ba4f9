// The inverse transform on the host, from both ends, and the response that comes with it.
//
// The last layers of a pair, conjugated and in reverse, are the first layers of the pair with b reflected. So a
// sequence is two halves that need not wait for each other, and for QSP they are the same. The recursion multiplies
// nearly all of each half's layers together on its way. Keeping those products leaves verification little to do.
import { type Context, pause } from "../engine/context.js";
import type { Values } from "../engine/engine.js";
import { head, rowOf, slice, Workspace, withScratch } from "../engine/rows.js";
import { dirtyArray } from "../engine/spares.js";
import { squaredNormOf } from "../nlft/forward.js";
import { inverseNlfft } from "../nlft/inverse-nlfft.js";
import { type Pair, slicePair } from "../nlft/pair.js";
import { multiplyWhole } from "../nlft/series.js";
import type { Problem } from "./problem.js";

/** Shorter sequences are verified from scratch in less time than the spot check of a kept product takes to start. */
export const SHORTEST_IN_HALVES = 2 ** 14;

/** A response that was multiplied out on the host, from the layers `gamma`. */
export interface KnownResponse {
  /** All the layers of GQSP; the first half of symmetric phases, with half of a middle phase. */
  readonly gamma: Values;
  readonly response: Values;
}

export interface Halves {
  /** As many layers as `layersNeeded` counts. */
  readonly gamma: Values;
  readonly known: KnownResponse;
}

/** The layers in each half, which is also how many coefficients of a it needs. */
export const halfLength = (degree: number): number => Math.floor(degree / 2) + 1;

/** Overwrites `pair`. */
export function invertHalves(context: Context, problem: Pick<Problem, "kind" | "degree">, pair: Pair): Promise<Halves> {
  return (problem.kind === "qsp" ? symmetric : fromBothEnds)(context, problem.degree, pair);
}

const KEEP = { sign: 1, keepMatrix: true } as const;

async function symmetric(context: Context, degree: number, pair: Pair): Promise<Halves> {
  const { engine } = context;
  const length = halfLength(degree);
  const matrix = slicePair(pair, 0, length);
  const gamma = await withScratch(engine, pair.a, async (space) => {
    const layers = space.dirtyRows(length);
    await inverseNlfft(context, matrix, layers, KEEP);
    return (await engine.read(layers))[0];
  });
  context.control.begin("verifying");
  await pause(context);
  const last = gamma.re[length - 1];
  const shared = degree % 2 === 0;
  const kept = dirtyArray(length);
  kept.set(gamma.re);
  if (shared) {
    // Rotations in one place add, so another layer there takes half of the middle phase back.
    kept[length - 1] = Math.tan(Math.atan(last) / 2);
    await pause(context);
    await appendInPlace(context, matrix, -kept[length - 1]);
  }
  return {
    gamma,
    known: { gamma: { re: kept }, response: await responseOfHalves(context, matrix, matrix, degree + 1) },
  };
}

/** Multiplies a real matrix by one more layer, at the place of its last. */
function appendInPlace({ engine }: Context, { a, b }: Pair, gamma: number): Promise<void> {
  return withScratch(engine, a, async (space) => {
    const old = space.dirtyRows(a.length);
    engine.combine(old, { rows: a });
    engine.combine(a, { rows: a }, { rows: b, scale: -gamma, reversed: true });
    engine.combine(b, { rows: b }, { rows: old, scale: gamma, reversed: true });
  });
}

function fromBothEnds(context: Context, degree: number, pair: Pair): Promise<Halves> {
  const { engine } = context;
  const length = halfLength(degree);
  // Where the halves would share a layer, the second starts with one that does nothing.
  const delay = 2 * length - (degree + 1);
  return new Workspace(engine, pair.a.storage.field, 2).use(async (space) => {
    const [both, layers] = [{ a: space.dirtyRows(length), b: space.dirtyRows(length) }, space.dirtyRows(length)];
    const [left, right] = [0, 1].map((row) => ({ a: rowOf(both.a, row), b: rowOf(both.b, row) }));
    engine.combine(both.a, { rows: { ...pair.a, stride: 0, count: 2 } });
    engine.combine(left.b, { rows: pair.b });
    engine.fill(head(right.b, delay), 0);
    engine.combine(slice(right.b, delay), { rows: pair.b, reversed: true });
    await inverseNlfft(context, both, layers, KEEP);
    engine.combine(pair.b, { rows: rowOf(layers, 0) });
    engine.combine(slice(pair.b, length), { rows: rowOf(layers, 1), reversed: true });
    const [gamma] = await engine.read(pair.b);
    context.control.begin("verifying");
    return { gamma, known: { gamma, response: await responseOfHalves(context, left, right, degree + 1) } };
  });
}

/**
 * With (a', b') the matrix of the second half in reverse, the whole has the entry b a' plus the reverse of a b'. For
 * the one matrix of QSP, the two are each other's reverse, about the middle of the response.
 */
function responseOfHalves(context: Context, left: Pair, right: Pair, length: number): Promise<Values> {
  const { engine } = context;
  return withScratch(engine, left.a, async (space) => {
    const norm = squaredNormOf(space, left);
    if (left !== right) {
      engine.combine(norm, { rows: norm, times: squaredNormOf(space, right) });
      engine.map(norm, norm, "sqrt");
    }

    const first = space.dirtyRows(length);
    await multiplyWhole(context, first, left.b, right.a);
    const second = left === right ? first : space.dirtyRows(2 * left.a.length);
    if (second !== first) await multiplyWhole(context, second, left.a, right.b);
    const sum = space.dirtyRows(length);
    engine.combine(sum, { rows: first, over: norm }, { rows: second, over: norm, reversed: true });
    await pause(context);
    return (await engine.read(sum))[0];
  });
}
