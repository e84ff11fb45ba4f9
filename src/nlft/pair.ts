// Products of transfer matrices: the two steps shared by the forward and the inverse transforms.
// Equation numbers are those of Ni, Sarkar, Ying and Lin (arXiv:2505.12615).
import type { Engine, Rows, Sign, Spectra, TransformJob } from "../engine/engine.js";
import { slice, type Workspace } from "../engine/rows.js";

/**
 * The matrix [[a*, b], [-sign b*, a]], up to a positive factor. Both entries ascend from z^0, so `a` here is the
 * polynomial that the paper calls a*.
 */
export interface Pair<T = Rows> {
  readonly a: T;
  readonly b: T;
}

export function slicePair({ a, b }: Pair, start: number, end?: number): Pair {
  return { a: slice(a, start, end), b: slice(b, start, end) };
}

export function pairOfSpectra(space: Workspace, size: number): Pair<Spectra> {
  return { a: space.spectra(size), b: space.spectra(size) };
}

export function pairJobs(to: Pair<Spectra>, from: Pair): TransformJob[] {
  return [
    { to: to.a, from: from.a },
    { to: to.b, from: from.b },
  ];
}

export function transformPair(engine: Engine, to: Pair<Spectra>, from: Pair, kept?: boolean): void {
  engine.transform({ to: to.a, from: from.a, kept }, { to: to.b, from: from.b, kept });
}

/** Equation (40): the matrix of the `size / 2` layers of `left` followed by those of `right`. `keep` is as for a product. */
export function join(
  engine: Engine,
  to: Pair,
  left: Pair<Spectra>,
  right: Pair<Spectra>,
  sign: Sign,
  keep?: Pair<Spectra>,
): void {
  engine.product(
    {
      to: to.a,
      start: 0,
      keep: keep?.a,
      terms: [
        { x: left.a, y: right.a },
        { x: left.b, y: right.b, sharp: true, negate: sign > 0 },
      ],
    },
    {
      to: to.b,
      start: 0,
      keep: keep?.b,
      terms: [
        { x: left.b, y: right.a },
        { x: left.a, y: right.b, sharp: true },
      ],
    },
  );
}

/** Equation (39): the series that remain of `whole` once the `size / 2` layers of `left` are taken off. */
export function peel(engine: Engine, to: Pair, left: Pair<Spectra>, whole: Pair<Spectra>, sign: Sign): void {
  const start = left.a.size / 2;
  engine.product(
    {
      to: to.a,
      start,
      terms: [
        { x: left.a, y: whole.a, sharp: true },
        { x: left.b, y: whole.b, sharp: true, negate: sign < 0 },
      ],
    },
    {
      to: to.b,
      start,
      terms: [
        { x: left.a, y: whole.b },
        { x: left.b, y: whole.a, negate: true },
      ],
    },
  );
}
