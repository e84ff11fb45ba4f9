// Sequences just longer than a power of two.
//
// Halving one of those leaves a tiny second half, and its node takes transforms of twice the size. So the few layers
// over the power are taken first. Their matrix is short, and meets the long polynomials block by block, in short
// transforms (overlap-save).
import { type Context, pause } from "../engine/context.js";
import type { ProductJob, Rows, Sign, Spectra } from "../engine/engine.js";
import { head, powerOfTwoAtLeast, rowOf, slice, transformSize, Workspace } from "../engine/rows.js";
import { type Pair, pairOfSpectra, transformPair } from "./pair.js";

/** Below this the longer transforms cost less than the extra operations. */
const SHORTEST = 2 ** 13;
/** Blocks are at least this long, and are taken in batches of this many numbers. */
const SHORTEST_BLOCK = 512;
const BATCH_NUMBERS = 2 ** 16;

/** By how much a length passes a power of two, if that is little enough to be treated apart, and otherwise 0. */
export function excessOf(length: number): number {
  const power = powerOfTwoAtLeast(length + 1) / 2;
  return power >= SHORTEST && length - power <= power / 8 ? length - power : 0;
}

/** As `peel`, for the few layers of `left`. `to` is that much shorter than `whole`, and may overlap it. */
export function peelShort(context: Context, to: Pair, left: Pair, whole: Pair, sign: Sign): Promise<void> {
  return applyShort(context, to, left, whole, (x, y, xSharp, ySharp, from) => [
    [
      { x: xSharp, y: from.a },
      { x: ySharp, y: from.b, negate: sign < 0 },
    ],
    [
      { x, y: from.b },
      { x: y, y: from.a, negate: true },
    ],
  ]);
}

/** As `join`, for the few layers of `left`. `to` is that much longer than `right`, and may overlap both. */
export function joinShort(context: Context, to: Pair, left: Pair, right: Pair, sign: Sign): Promise<void> {
  return applyShort(context, to, left, right, (x, y, xSharp, ySharp, from) => [
    [
      { x, y: from.a },
      { x: ySharp, y: from.b, negate: sign > 0 },
    ],
    [
      { x: y, y: from.a },
      { x: xSharp, y: from.b },
    ],
  ]);
}

/** The terms of the new a and b, from the short matrix (x, y) of r layers, z^r x* and z^r y*, and the long pair. */
type Terms = (x: Spectra, y: Spectra, xSharp: Spectra, ySharp: Spectra, from: Pair<Spectra>) => ProductJob["terms"][];

/** Writes the last `to.length` coefficients that are left when `long` ends, or all of them if there is room. */
async function applyShort(context: Context, to: Pair, short: Pair, long: Pair, terms: Terms): Promise<void> {
  const { engine } = context;
  const [r, { length, count, storage }] = [short.a.length, to.a];
  const size = transformSize(Math.max(SHORTEST_BLOCK, 4 * r));
  const step = size - r;
  const batch = Math.max(1, Math.min(Math.floor(length / step), BATCH_NUMBERS / size));
  // A block gives `step` coefficients, from those and the r before them.
  const lead = length > long.a.length ? r : 0;
  for (let row = 0; row < count; row++) {
    await new Workspace(engine, storage.field, 1).use((space) =>
      new Workspace(engine, storage.field, batch).use(async (blocks) => {
        const entries = [false, true].flatMap((reversed) =>
          [short.a, short.b].map((entry) => {
            const [rows, spectra] = [space.rows(r + 1), blocks.spectra(size)];
            engine.combine(slice(rows, reversed ? 1 : 0), { rows: rowOf(entry, row), reversed });
            engine.transform({ to: spectra, from: { ...rows, stride: 0, count: batch } });
            return spectra;
          }),
        );
        const [a, b] = [space.dirtyRows(length + r), space.dirtyRows(length + r)];
        for (const [copy, entry] of [
          [a, long.a],
          [b, long.b],
        ]) {
          await pause(context);
          engine.fill(head(copy, lead), 0);
          engine.combine(slice(copy, lead), { rows: rowOf(entry, row) });
        }
        const samples = pairOfSpectra(blocks, size);
        for (let done = 0; done < length; ) {
          const each = Math.min(step, length - done);
          const rows = Math.min(batch, Math.floor((length - done) / each));
          const inBlocks = (list: Rows, width: number): Rows => ({
            ...slice(list, done, done + width),
            stride: step,
            count: rows,
          });
          const [x, y, xSharp, ySharp, first, second] = [...entries, samples.a, samples.b].map((all) => ({
            ...all,
            count: rows,
          }));
          const from = { a: first, b: second };
          transformPair(engine, from, { a: inBlocks(a, each + r), b: inBlocks(b, each + r) });
          const sums = terms(x, y, xSharp, ySharp, from);
          engine.product(
            ...[to.a, to.b].map((entry, k) => ({ to: inBlocks(rowOf(entry, row), each), start: r, terms: sums[k] })),
          );
          done += rows * each;
          await pause(context);
        }
      }),
    );
  }
}
