// The f32 additions and multiplications in the shaders' arithmetic. Guards and indexing, being integer operations, are
// left out. Products are counted as split, which is the most that any device does.

export interface Flops {
  readonly add: number;
  readonly multiply: number;
  readonly divide: number;
  readonly complexAdd: number;
  readonly complexMultiply: number;
}

export const FLOPS: Flops = { add: 11, multiply: 18, divide: 60, complexAdd: 22, complexMultiply: 78 };
const ROUGH_FLOPS: Flops = { add: 1, multiply: 1, divide: 4, complexAdd: 2, complexMultiply: 6 };

export const flopsOf = (rough: boolean | undefined): Flops => (rough ? ROUGH_FLOPS : FLOPS);

/** `root` of shaders/tables.wgsl, for angles that are multiples of `turns`. */
export function rootFlops(flops: Flops, turns: number): number {
  if (Number.isInteger(turns * 2 ** 11)) return 0;
  const series = Number.isInteger(turns * 2 ** 22) ? 0 : 2 * flops.add + flops.multiply + flops.complexAdd + 9;
  return flops.complexMultiply + flops.complexAdd + series;
}
