// The direct product at a few points, in Float64 on the host, so that neither a GPU nor the inverse transform
// vouches for itself.
import type { Context } from "../engine/context.js";
import { type DirectProduct, ORDER, POINTS } from "../engine/cpu/direct-product.js";
import { leaseCpuEngine } from "../engine/cpu/index.js";
import type { Values } from "../engine/engine.js";
import { BackendError } from "../errors.js";
import type { Layers } from "../nlft/forward.js";
import { treeRounding } from "../nlft/rounding.js";
import type { Form } from "./response.js";

/** Layers between two pauses. */
const PIECE = 256 * ORDER;

/** Layers, and the polynomial that they are said to produce. */
export interface Sample {
  readonly layers: Layers;
  readonly b: Values;
}

/** The largest distance at the points between each response and its polynomial. */
export async function spotCheck(context: Context, form: Form, samples: readonly Sample[]): Promise<number[]> {
  const lease = leaseCpuEngine();
  let product: DirectProduct | undefined;
  try {
    product = lease.engine.directProduct();
    const distances: number[] = [];
    let sincePause = 0;
    for (const { layers, b } of samples) {
      product.reset();
      for (let start = 0; start < b.re.length; start += PIECE) {
        product.multiply(layers.gamma, layers.diagonal, start, start + PIECE);
        product.add(b, start, start + PIECE);
        sincePause += Math.min(PIECE, b.re.length);
        if (sincePause < PIECE) continue;
        await context.control.checkpoint();
        sincePause = 0;
      }
      distances.push(largestDistance(product, form, b.re.length - 1));
    }
    return distances;
  } finally {
    product?.release();
    lease.release();
  }
}

function largestDistance(product: DirectProduct, form: Form, degree: number): number {
  let worst = 0;
  for (let lane = 0; lane < POINTS.length; lane++) {
    const { leftRe, leftIm, rightRe, rightIm, sumRe, sumIm } = product.at(lane);
    const squaredNorm = leftRe * leftRe + leftIm * leftIm + rightRe * rightRe + rightIm * rightIm;
    // From half of the layers, the response is that of 2 a b. The left entry is the conjugate of a.
    const half = form === "half";
    const norm = half ? squaredNorm / 2 : Math.sqrt(squaredNorm);
    const x = (half ? leftRe * rightRe + leftIm * rightIm : rightRe) / norm - sumRe;
    const y = (half ? leftRe * rightIm - leftIm * rightRe : rightIm) / norm - sumIm;
    // For QSP the response is the real part of z^(-n/2) times the entry.
    const turn = (Math.PI * ((POINTS[lane] * degree) % (2 * ORDER))) / ORDER;
    worst = Math.max(worst, form === "gqsp" ? Math.hypot(x, y) : Math.abs(x * Math.cos(turn) + y * Math.sin(turn)));
  }
  return worst;
}

/** Whether a distance seen at the points is within a claimed `error`, but for the rounding of the check itself. */
export function agrees({ host }: Context, seen: number, error: number, length: number): boolean {
  return seen <= error + 4 * treeRounding(host.epsilon, length);
}

/** Throws unless the distance that the host has seen agrees with the `error` that a GPU claims. */
export function confirm(context: Context, seen: number | undefined, error: number, length: number): void {
  if (seen === undefined || error === Infinity) return;
  if (!agrees(context, seen, error, length)) throw wrongOnGpu(seen);
}

export function wrongOnGpu(error: number): BackendError {
  return new BackendError(`The GPU computed a wrong result: the host finds an error of ${error.toExponential(1)}.`);
}
