// The logarithm on many shifted grids, from transforms on a few.
//
// A sample varies smoothly with its grid's shift, and so does the factor that it enters a Fourier coefficient with. So
// each is interpolated in the shift from the same few nodes. This goes from the samples at the nodes to those at every
// shift, takes their logarithms, and spreads them back over the nodes with the same weights.
import { MIX_LENGTH } from "../src/engine/cpu/layout";
import { takeLogarithms } from "./logarithm";
import { scratch } from "./memory";
import { add, both, mul } from "./simd";

const TILE_BYTES = 8 * MIX_LENGTH;

/**
 * Tile r of `to` becomes the sum over k of weight (r, k) times tile k of `from`, for an even number of rows r. The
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

/**
 * A unit of work is `tiles` tiles of the samples at every node, which lie `pitch` bytes apart. It leaves its least
 * sample in `minima`. `weights` has a row for each shift, and a row of zeros after them. The nodes are even in number.
 */
// biome-ignore format: a line for each group of arguments
export function mixLogarithms(
  first: i32, end: i32, tiles: i32,
  samples: usize, pitch: usize, nodes: i32, weights: usize, shifts: i32, floor: f64, minima: usize,
): void {
  const atShifts = scratch + TILE_BYTES * nodes;
  for (let unit = first; unit < end; unit++) {
    let least = f64.POSITIVE_INFINITY;
    for (let tile = unit * tiles; tile < (unit + 1) * tiles; tile++) {
      const at = samples + TILE_BYTES * tile;
      for (let k = 0; k < nodes; k++) copyTile(scratch + TILE_BYTES * k, at + pitch * k);
      combineTiles(atShifts, shifts, scratch, nodes, weights, 8 * nodes, 8);
      least = min(least, takeLogarithms(atShifts, MIX_LENGTH * shifts, floor));
      combineTiles(scratch, nodes, atShifts, shifts, weights, 8, 8 * nodes);
      for (let k = 0; k < nodes; k++) copyTile(at + pitch * k, scratch + TILE_BYTES * k);
    }
    store<f64>(minima + 8 * unit, least);
  }
}

// @inline
function copyTile(to: usize, from: usize): void {
  for (let offset = 0; offset < TILE_BYTES; offset += 16) v128.store(to + offset, v128.load(from + offset));
}
