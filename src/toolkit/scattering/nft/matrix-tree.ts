// The product tree for real 2 x 2 layers of no particular symmetry:
//
//     M(z) = (I + E_{n-1}) Z (I + E_{n-2}) Z ... Z (I + E_0),    Z = diag(1, z).
//
// A node holds X = M - diag(1, z^{n-1}), so that thousands of layers near the identity do not all round alike.

import { type Context, pause, withSpace } from "../../../engine/context.js";
import type { ProductJob, Rows } from "../../../engine/engine.js";
import { head, powerOfTwoAtLeast, rowsOf, slice } from "../../../engine/rows.js";

/** The entries [[0, 1], [2, 3]] of a matrix: one number for each layer, or the ascending coefficients of a polynomial. */
export type Entries = readonly Float64Array[];

/** So many layers are multiplied out directly, on the host. */
const LEAF = 32;
const ENTRIES = [0, 1, 2, 3];
const LEAVES_A_PIECE = 2 ** 10;

/** X of the leaf that begins at layer `first`, written to the zeros of `to` from `start` on. */
function multiplyLeaf([a, b, c, d]: Entries, first: number, to: Entries, start: number): void {
  const count = Math.min(LEAF, a.length - first);
  for (let column = 0; column < 2; column++) {
    const [top, bottom] = [to[column], to[2 + column]];
    for (let k = 0; k < count; k++) {
      const at = first + k;
      // The second row begins one place earlier at each layer, which multiplies it by z.
      const moved = start + LEAF - 1 - k;
      for (let power = 0; power <= k; power++) {
        const x = top[start + power] + (column === 0 && power === 0 ? 1 : 0);
        const y = bottom[moved + power] + (column === 1 && power === k ? 1 : 0);
        top[start + power] += a[at] * x + b[at] * y;
        bottom[moved + power] += c[at] * x + d[at] * y;
      }
    }
  }
}

/** Every second row, from `first` on. */
function alternate(rows: Rows, first: number): Rows {
  return { ...rows, offset: rows.offset + first * rows.stride, stride: 2 * rows.stride, count: rows.count / 2 };
}

/** M, from the layers' E. Its polynomials have one coefficient for each layer. */
export async function multiplyMatrices(context: Context, layers: Entries): Promise<Entries> {
  const { length } = layers[0];
  const padded = Math.max(LEAF, powerOfTwoAtLeast(length));
  // Each polynomial follows a zero, with which it reads as z times itself.
  const leaves = ENTRIES.map(() => new Float64Array((padded / LEAF) * (LEAF + 1)));
  for (let leaf = 0; leaf * LEAF < length; leaf++) {
    multiplyLeaf(layers, leaf * LEAF, leaves, leaf * (LEAF + 1) + 1);
    if (leaf % LEAVES_A_PIECE === 0) await context.control.checkpoint();
  }
  const root = padded > LEAF ? await joinLeaves(context, leaves, padded) : leaves;
  // The layers of padding have only moved the second row.
  const product = root.map((entry, k) => entry.subarray(k < 2 ? 1 : 1 + padded - length).subarray(0, length));
  product[0][0] += 1;
  product[3][length - 1] += 1;
  return product;
}

/** For halves of n layers, X = X_later Z X_earlier + diag(1, z^n) X_earlier + X_later diag(1, z^n). */
function joinLeaves(context: Context, leaves: Entries, padded: number): Promise<Entries> {
  const { engine } = context;
  return withSpace(context, { re: leaves[0] }, 1, async (space) => {
    const memory = (length: number) => ENTRIES.map(() => space.dirtyRows(length).storage);
    const [earlierMemory, laterMemory] = [memory(padded), memory(padded)];
    let nodes = memory(leaves[0].length).map((storage) => rowsOf(storage, LEAF + 1, padded / LEAF));
    let spare = memory(leaves[0].length);
    for (const k of ENTRIES) engine.write(nodes[k], { re: leaves[k] });
    for (let half = LEAF; half < padded; half *= 2) {
      const [size, count] = [2 * half, padded / (2 * half)];
      const [earlier, later] = [0, 1].map((first) => nodes.map((rows) => alternate(rows, first)));
      const [x, y] = [laterMemory, earlierMemory].map((list) => list.map((storage) => ({ storage, size, count })));
      engine.transform(
        ...ENTRIES.map((k) => ({ to: x[k], from: slice(later[k], 1) })),
        ...ENTRIES.map((k) => ({ to: y[k], from: slice(earlier[k], k < 2 ? 1 : 0) })),
      );
      await pause(context);
      const parents = spare.map((storage) => rowsOf(storage, size + 1, count));
      const productOf = (k: number): ProductJob => ({
        to: slice(parents[k], 1),
        start: 0,
        terms: [
          { x: x[k & 2], y: y[k & 1] },
          { x: x[(k & 2) + 1], y: y[(k & 1) + 2] },
        ],
      });
      engine.product(...ENTRIES.map(productOf));
      await pause(context);
      for (const k of ENTRIES) {
        const halves = [slice(parents[k], 1, 1 + half), slice(parents[k], 1 + half)];
        engine.fill(head(parents[k], 1), 0);
        engine.combine(halves[k >> 1], { rows: halves[k >> 1] }, { rows: slice(earlier[k], 1) });
        engine.combine(halves[k & 1], { rows: halves[k & 1] }, { rows: slice(later[k], 1) });
      }
      [nodes, spare] = [parents, nodes.map(({ storage }) => storage)];
    }
    return (await engine.read(...nodes)).map(({ re }) => re);
  });
}
