// The logarithm on many shifted grids, from transforms on a few.
//
// A sample varies smoothly with its grid's shift, and so does the factor that it enters a Fourier coefficient with. So
// each is interpolated in the shift from the same few nodes. This goes from the samples at the nodes to those at every
// shift, takes their logarithms, and spreads them back over the nodes with the same weights.
import { MIX_LENGTH } from "../src/engine/cpu/layout";
import { takeComplements, takeLogarithms } from "./logarithm";
import { scratch } from "./memory";
import { add, both, mul, sub } from "./simd";

const TILE_BYTES = 8 * MIX_LENGTH;

/**
 * Tile r of `to` becomes the sum over k of weight (r, k) times tile k of `from`, for `rows` rounded up to even. The
 * weights are `rowStep` and `termStep` bytes apart.
 */
// biome-ignore format: a line for each group of arguments
function combineTiles(
  to: usize, rows: i32, from: usize, terms: i32,
  weights: usize, rowStep: usize, termStep: usize,
): void {
  for (let row = 0; row < rows; row += 2) {
    let offset: usize = 0;
    do {
      let a0 = both(0);
      let a1 = both(0);
      let a2 = both(0);
      let a3 = both(0);
      let b0 = both(0);
      let b1 = both(0);
      let b2 = both(0);
      let b3 = both(0);
      let p = from + offset;
      let weight = weights + rowStep * row;
      const end = p + TILE_BYTES * terms;
      do {
        const first = v128.load64_splat(weight);
        const second = v128.load64_splat(weight + rowStep);
        const x0 = v128.load(p);
        a0 = add(a0, mul(first, x0));
        b0 = add(b0, mul(second, x0));
        const x1 = v128.load(p, 16);
        a1 = add(a1, mul(first, x1));
        b1 = add(b1, mul(second, x1));
        const x2 = v128.load(p, 32);
        a2 = add(a2, mul(first, x2));
        b2 = add(b2, mul(second, x2));
        const x3 = v128.load(p, 48);
        a3 = add(a3, mul(first, x3));
        b3 = add(b3, mul(second, x3));
        weight += termStep;
        p += TILE_BYTES;
      } while (p < end);
      const out = to + TILE_BYTES * row + offset;
      v128.store(out, a0);
      v128.store(out, a1, 16);
      v128.store(out, a2, 32);
      v128.store(out, a3, 48);
      v128.store(out, b0, TILE_BYTES);
      v128.store(out, b1, TILE_BYTES + 16);
      v128.store(out, b2, TILE_BYTES + 32);
      v128.store(out, b3, TILE_BYTES + 48);
      offset += 64;
    } while (offset < usize(TILE_BYTES));
  }
}

/** Writes the sums and the differences of two runs of tiles. They may take the place of the runs. */
function butterfly(sums: usize, differences: usize, x: usize, y: usize, tiles: i32): void {
  const end: usize = TILE_BYTES * tiles;
  let offset: usize = 0;
  do {
    const first = v128.load(x + offset);
    const second = v128.load(y + offset);
    v128.store(sums + offset, add(first, second));
    v128.store(differences + offset, sub(first, second));
    offset += 16;
  } while (offset < end);
}

/**
 * The nodes and the shifts each come in pairs about one middle, so even and odd parts are taken apart, which halves the
 * arithmetic. `weights` is a table for each part: a row for each pair of shifts and a column for each
 * pair of nodes, both padded with zeros to an even number. The samples at node k lie at `samples + k pitch`.
 *
 * A unit of work is `tiles` tiles, and leaves its least sample in `minima`.
 */
// biome-ignore format: a line for each group of arguments
export function mixLogarithms(
  first: i32, end: i32, tiles: i32,
  samples: usize, pitch: usize, nodePairs: i32, weights: usize, shiftPairs: i32, floor: f64, minima: usize,
  complement: bool,
): void {
  const columns = nodePairs + (nodePairs & 1);
  const rows = shiftPairs + (shiftPairs & 1);
  const oddWeights = weights + 8 * rows * columns;
  const even = scratch;
  const odd = even + TILE_BYTES * columns;
  const upper = odd + TILE_BYTES * columns;
  const lower = upper + TILE_BYTES * shiftPairs;
  for (let unit = first; unit < end; unit++) {
    let least = f64.POSITIVE_INFINITY;
    for (let tile = unit * tiles; tile < (unit + 1) * tiles; tile++) {
      const head = samples + TILE_BYTES * tile;
      const tail = head + pitch * (2 * nodePairs - 1);
      for (let k = 0; k < nodePairs; k++) {
        butterfly(even + TILE_BYTES * k, odd + TILE_BYTES * k, head + pitch * k, tail - pitch * k, 1);
      }
      // A padding row of the first lands where the second starts, so their order matters.
      combineTiles(upper, shiftPairs, even, nodePairs, weights, 8 * columns, 8);
      combineTiles(lower, shiftPairs, odd, nodePairs, oddWeights, 8 * columns, 8);
      butterfly(upper, lower, upper, lower, shiftPairs);
      if (complement) takeComplements(upper, 2 * MIX_LENGTH * shiftPairs);
      least = min(least, takeLogarithms(upper, 2 * MIX_LENGTH * shiftPairs, floor));
      butterfly(upper, lower, upper, lower, shiftPairs);
      combineTiles(even, nodePairs, upper, shiftPairs, weights, 8, 8 * columns);
      combineTiles(odd, nodePairs, lower, shiftPairs, oddWeights, 8, 8 * columns);
      for (let k = 0; k < nodePairs; k++) {
        butterfly(head + pitch * k, tail - pitch * k, even + TILE_BYTES * k, odd + TILE_BYTES * k, 1);
      }
    }
    store<f64>(minima + 8 * unit, least);
  }
}
