// The weights of the volume potential k² Φ∗f on a grid, which are exact for a band-limited f.
//
// No two points of the cube are further apart than its diagonal D, so Φ may be cut off there. Its Fourier transform is
// then smooth and known (Vainikko; Bürgel, Kazimierski and Lechleiter, (14) and (15)), and the weights are the inverse
// transform on a grid three times as wide, where the copies of the cut-off Φ do not reach the cube.
import { type Context, onHost } from "../../../engine/context.js";
import { inPieces } from "../../../engine/pieces.js";
import { bessel } from "../../../numeric/bessel.js";
import { cosineSumsAlong } from "../../../numeric/cosine.js";
import { interpolateAt } from "../../../numeric/equispaced.js";
import type { ComplexArray } from "../../../types.js";
import type { Grid } from "./grid.js";

/** Ψ at p = D × frequency. */
type Transform = (p: number) => { re: number; im: number };

/** (14), for κ = k D. */
function inPlane(kappa: number): Transform {
  const h = bessel(kappa);
  return (p) => {
    const { j0, j1 } = p > 0 ? bessel(p) : { j0: 1, j1: 0 };
    const factor = kappa ** 2 / ((p - kappa) * (p + kappa));
    return {
      re: factor * (1 - (Math.PI / 2) * (p * j1 * h.y0 - kappa * j0 * h.y1)),
      im: factor * (Math.PI / 2) * (p * j1 * h.j0 - kappa * j0 * h.j1),
    };
  };
}

/** (15). */
function inSpace(kappa: number): Transform {
  const [cos, sin] = [Math.cos(kappa), Math.sin(kappa)];
  return (p) => {
    const a = Math.cos(p);
    const b = p > 0 ? (kappa * Math.sin(p)) / p : kappa;
    const factor = kappa ** 2 / ((p - kappa) * (p + kappa));
    return { re: factor * (1 - cos * a - sin * b), im: factor * (cos * b - sin * a) };
  };
}

/** Both formulas are 0/0 at p = κ, and lose digits nearer to it than this. */
const GAP = 0.05;
const NODES = 12;

/** Bridges the gap by interpolation, since Ψ varies no faster than exp(ip). No p lies between 0 and 3. */
function bridged(transform: Transform, kappa: number): Transform {
  const middle = (NODES - 1) / 2;
  return (p) => {
    if (p === 0 || Math.abs(p - kappa) >= GAP) return transform(p);
    const nodes = Array.from({ length: NODES }, (_, j) => transform(kappa + 2 * GAP * (j - middle)));
    const place = Float64Array.of(middle + (p - kappa) / (2 * GAP));
    const part = (name: "re" | "im"): number =>
      interpolateAt(
        Float64Array.from(nodes, (node) => node[name]),
        place,
      )[0];
    return { re: part("re"), im: part("im") };
  };
}

/** The weight between two cells, on the grid of their distances along each axis, in cells. `kappa` is k × size. */
export async function greenWeights(context: Context, { dimension, side }: Grid, kappa: number): Promise<ComplexArray> {
  const diagonal = Math.sqrt(dimension);
  const transform = bridged((dimension === 2 ? inPlane : inSpace)(kappa * diagonal), kappa * diagonal);
  // Ψ is even along each axis, so the frequencies 0 to span stand for all 2 span of the wide grid.
  const span = Math.ceil(1.5 * side);
  const length = span + 1;
  const step = (Math.PI * side * diagonal) / span;
  const shares = new Float64Array(length).map((_, m) => (m === 0 || m === span ? 0.5 : 1) / span);
  const [re, im] = [new Float64Array(length ** dimension), new Float64Array(length ** dimension)];
  const sampleLines = (first: number, end: number): void => {
    for (let line = first; line < end; line++) {
      const [y, z] = [line % length, Math.floor(line / length)];
      const share = shares[y] * (dimension === 3 ? shares[z] : 1);
      for (let x = 0; x <= y; x++) {
        const value = transform(step * Math.sqrt(x * x + y * y + z * z));
        const mirrored = (z * length + x) * length + y;
        re[line * length + x] = re[mirrored] = share * shares[x] * value.re;
        im[line * length + x] = im[mirrored] = share * shares[x] * value.im;
      }
    }
  };
  await inPieces(length ** (dimension - 1), context.control, sampleLines, 64);
  const invert = (part: Float64Array): Promise<Float64Array> =>
    cosineSumsAlong(onHost(context), part, { length, wanted: side, span }, dimension);
  return { re: await invert(re), im: await invert(im) };
}
