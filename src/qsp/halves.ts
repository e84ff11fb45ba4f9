// The inverse transform on the host, from both ends, and the measurement that comes with it.
//
// The last layers of a pair, conjugated and in reverse, are the first layers of the pair with b reflected. So a
// sequence is two halves that need not wait for each other, and for QSP they are the same. The recursion multiplies
// nearly all of each half's layers together on its way. Keeping those products leaves verification little to do.
import { type Context, pause } from "../engine/context.js";
import type { Values } from "../engine/engine.js";
import { head, rowOf, slice, Workspace, withScratch } from "../engine/rows.js";
import { squaredNormOf } from "../nlft/forward.js";
import { inverseNlfft } from "../nlft/inverse-nlfft.js";
import { type Pair, slicePair } from "../nlft/pair.js";
import { mayRoundAlike, measureBias } from "../nlft/rounding.js";
import { multiplyWhole } from "../nlft/series.js";
import { queueSupBounds } from "../nlft/sup-bound.js";
import { type Problem, writeTargets } from "./problem.js";

/** Shorter sequences are verified from scratch in less time than the spot check of a kept product takes to start. */
export const SHORTEST_IN_HALVES = 2 ** 14;

/** How far the response of some layers is from a polynomial, as measured on the host. */
export interface KnownDistance {
  /** All the layers of GQSP, or those of the first half of symmetric phases. */
  readonly gamma: Values;
  /** In place of the last of them, where that is a middle phase: the layer of half of it. */
  readonly middle?: number | undefined;
  readonly b: Values;
  /** Without the rounding of the response. */
  readonly bound: number;
  /** How far the leaves that round alike have moved the products. The layers were fitted to that very bias. */
  readonly bias: number;
}

export interface Halves {
  /** As many layers as `layersNeeded` counts. */
  readonly gamma: Values;
  readonly known?: KnownDistance | undefined;
}

type Target = Pick<Problem, "kind" | "degree" | "b">;

/** The layers in each half, which is also how many coefficients of a it needs. */
export const halfLength = (degree: number): number => Math.floor(degree / 2) + 1;

/** Overwrites `pair`. The products are kept only with `keepMatrix`, since the last of them serve nothing else. */
export function invertHalves(context: Context, target: Target, pair: Pair, keepMatrix: boolean): Promise<Halves> {
  return (target.kind === "qsp" ? symmetric : fromBothEnds)(context, target, pair, keepMatrix);
}

async function symmetric(context: Context, target: Target, pair: Pair, keepMatrix: boolean): Promise<Halves> {
  const [{ engine }, { degree, b }] = [context, target];
  const length = halfLength(degree);
  const matrix = slicePair(pair, 0, length);
  const gamma = await withScratch(engine, pair.a, async (space) => {
    const layers = space.dirtyRows(length);
    await inverseNlfft(context, matrix, layers, { sign: 1, keepMatrix });
    await pause(context);
    return (await engine.read(layers))[0];
  });
  if (!keepMatrix) return { gamma };
  context.control.begin("verifying");
  await pause(context);
  const middle = degree % 2 === 0 ? Math.tan(Math.atan(gamma.re[length - 1]) / 2) : undefined;
  // Rotations in one place add, so another layer there takes half of the middle phase back.
  if (middle !== undefined) await appendInPlace(context, matrix, -middle);
  const bias = mayRoundAlike(context, gamma) ? await measureBias(context, matrix) : 0;
  return { gamma, known: { gamma, middle, b, bias, bound: await distanceOfHalves(context, matrix, matrix, target) } };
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

function fromBothEnds(context: Context, target: Target, pair: Pair, keepMatrix: boolean): Promise<Halves> {
  const [{ engine }, { degree, b }] = [context, target];
  const length = halfLength(degree);
  // Where the halves would share a layer, the second starts with one that does nothing.
  const delay = 2 * length - (degree + 1);
  return new Workspace(engine, pair.a.storage.field, 2).use(async (space) => {
    const [both, layers] = [{ a: space.dirtyRows(length), b: space.dirtyRows(length) }, space.dirtyRows(length)];
    const [left, right] = [0, 1].map((row) => ({ a: rowOf(both.a, row), b: rowOf(both.b, row) }));
    engine.combine(both.a, { rows: { ...pair.a, stride: 0, count: 2 } });
    engine.combine(left.b, { rows: pair.b });
    await pause(context);
    engine.fill(head(right.b, delay), 0);
    engine.combine(slice(right.b, delay), { rows: pair.b, reversed: true });
    await inverseNlfft(context, both, layers, { sign: 1, keepMatrix });
    engine.combine(pair.b, { rows: rowOf(layers, 0) });
    engine.combine(slice(pair.b, length), { rows: rowOf(layers, 1), reversed: true });
    await pause(context);
    const [gamma] = await engine.read(pair.b);
    await pause(context);
    if (!keepMatrix) return { gamma };
    context.control.begin("verifying");
    const alike = mayRoundAlike(context, gamma);
    const bias = alike ? (await measureBias(context, left)) + (await measureBias(context, right)) : 0;
    return { gamma, known: { gamma, b, bias, bound: await distanceOfHalves(context, left, right, target) } };
  });
}

/**
 * With (a', b') the matrix of the second half in reverse, the whole has the entry b a' plus the reverse of a b'. For
 * the one matrix of QSP, the two are each other's reverse, about the middle of the response.
 */
function distanceOfHalves(context: Context, left: Pair, right: Pair, { kind, degree, b }: Target): Promise<number> {
  const { engine } = context;
  return withScratch(engine, left.a, async (space) => {
    const norm = squaredNormOf(space, left);
    if (left !== right) {
      engine.combine(norm, { rows: norm, times: squaredNormOf(space, right) });
      engine.map(norm, norm, "sqrt");
    }

    const residual = space.dirtyRows(degree + 1);
    await withScratch(engine, residual, async (scratch) => {
      const first = scratch.dirtyRows(degree + 1);
      await multiplyWhole(context, first, left.b, right.a);
      const second = left === right ? first : scratch.dirtyRows(2 * left.a.length);
      if (second !== first) await multiplyWhole(context, second, left.a, right.b);
      engine.combine(residual, { rows: first, over: norm }, { rows: second, over: norm, reversed: true });
      await pause(context);
      writeTargets(engine, first, kind, [b]);
      await pause(context);
      engine.combine(residual, { rows: first }, { rows: residual, scale: -1 });
    });
    const read = await queueSupBounds(context, space, residual);
    return (await read())[0];
  });
}
